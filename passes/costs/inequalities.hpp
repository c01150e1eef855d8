// The linear inequalities that follow from primitives and clauses.
#pragma once

#include "frontend/instance/extent.hpp"
#include "passes/ir/ir.hpp"

namespace becc::passes {

/// The sum of the terms is at most the limit.
struct Inequality {
  /// The coefficient times the variable or, with an index, times whether it takes that value of its domain.
  struct Term {
    VarId variable;
    Index index;
    Int128 coefficient;
  };
  std::vector<Term> terms;
  Int128 limit = 0;
};

/// The least and the greatest value that the variable has left. The unit's IR must be `Tables`.
Interval bounds_in(const Unit& unit, VarId variable);
/// The same for a term, whose coefficient must be small enough.
Extent extent_in(const Unit& unit, const Inequality::Term& term);

/// With at most about that many terms in all. Sums come first, then extrema and equalities, all-different,
/// clauses, and sums with a condition.
std::vector<Inequality> inequalities_of(const Unit& unit, size_t max_terms);

}  // namespace becc::passes
