// What an optimisation problem makes small or large.
#pragma once

#include "frontend/instance/constraints.hpp"

namespace becc {

struct SourceObjective {
  bool maximizes = false;
  /// The cost is the number of distinct values among the terms, or else the one term.
  bool counts_values = false;
  Terms terms;
  /// Equals the cost, by a constraint that the reader adds. So passes need not know of objectives.
  VarId variable = 0;

  /// From the source's own words, without `variable`. kUndefined if a term divides by zero.
  [[nodiscard]] Value cost_of(std::span<const Value> assignment) const;
};

}  // namespace becc
