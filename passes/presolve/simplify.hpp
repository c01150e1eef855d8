// Rewrites that keep an expression's value.
#pragma once

#include "passes/presolve/box.hpp"

namespace becc {

/// Replaces each variable by its value or its representative, folds constants and decided comparisons, and
/// flattens nested sums, conjunctions and disjunctions.
void simplify(Expr& term, const Box& box, const std::vector<VarId>& representatives);

/// Where a subterm could overflow but matters only under a guard, clamps its variables to what the guard
/// allows. The box is left as it was.
void clamp_under_guards(Expr& term, Box& box);

}  // namespace becc
