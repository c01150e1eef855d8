// A second form of the instance, in which each rule of the source can be switched off.
#pragma once

#include "frontend/instance/instance.hpp"

namespace becc::passes {

/// Some values together. They are a row of the rule's table, or else, with line 0, they violate the rule.
struct Probe {
  size_t rule;
  uint32_t line;
  std::vector<std::pair<VarId, Value>> cells;
};

/// A rule is all that one line of the source says. The instance's variables keep their numbers, and its last
/// ones are the switches: 1 if the rule must hold.
struct SwitchedInstance {
  Instance instance;
  std::vector<uint32_t> lines;          // per switch, ascending
  std::vector<std::string> texts = {};  // the same, unless they would be too many
  /// For finding the redundant rows and rules of a product line, unless they would be too many.
  std::optional<std::vector<Probe>> probes = {};
};

/// Ascending.
std::vector<uint32_t> lines_of_rules(const Instance& instance);

SwitchedInstance with_switches(const Instance& instance, std::vector<uint32_t> lines);

}  // namespace becc::passes
