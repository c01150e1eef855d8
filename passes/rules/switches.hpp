// A second form of the instance, in which each rule of the source can be switched off.
#pragma once

#include "frontend/instance/instance.hpp"

namespace becc::passes {

/// A rule is all that one line of the source says. The instance's variables keep their numbers, and its last
/// ones are the switches: 1 if the rule must hold.
struct SwitchedInstance {
  Instance instance;
  std::vector<uint32_t> lines;  // per switch, ascending
};

/// Ascending.
std::vector<uint32_t> lines_of_rules(const Instance& instance);

SwitchedInstance with_switches(const Instance& instance, std::vector<uint32_t> lines);

}  // namespace becc::passes
