// Reading and checking the solutions that a solver printed.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "frontend/instance/instance.hpp"

namespace becc {

/// An `<instantiation>` in a solver's output.
struct PrintedSolution {
  std::string list;
  std::string values;
  uint32_t line = 0;
  std::optional<std::string> cost = {};
};

/// Finds the instantiations in competition output (on one or several `v` lines) or in bare XML.
std::vector<PrintedSolution> find_solutions(std::string_view output);

/// Why the solution is invalid, or nothing if it is valid. Throws `InputError` if it cannot be read.
std::optional<std::string> find_fault(const Instance& instance, const PrintedSolution& solution);

}  // namespace becc
