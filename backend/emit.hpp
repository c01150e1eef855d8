// From a finished IR to the sections of a .bcsp file.
#pragma once

#include "backend/container.hpp"
#include "passes/ir/ir.hpp"
#include "passes/options.hpp"
#include "passes/rules/switches.hpp"

namespace becc {

/// A second .bcsp, in which each rule has a switch, and what else is known of each.
struct CompiledRules {
  FileImage switched;
  std::vector<uint32_t> lines;
  std::vector<std::string> texts;
  std::optional<std::vector<passes::Probe>> probes;
};

/// The .bcsp bytes of a unit that has been through all its passes. Throws `InputError` past the memory limit.
FileImage emit(const Unit& unit, const CompileOptions& options,
               const std::optional<CompiledRules>& rules = {});

}  // namespace becc
