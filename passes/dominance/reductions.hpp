// The reductions that drop solutions. Each keeps one that is as good as any that it drops.
#pragma once

#include "passes/simplify/lowered_model.hpp"

namespace becc::dominance {

using simplification::LoweredModel;

/// Fixes each variable that can move to one of its bounds without harm.
void fix_by_locks(LoweredModel& model);

/// Drops the half of each auxiliary Boolean's definition that nothing needs.
void drop_blocked_halves(LoweredModel& model);

/// If all clauses are on Booleans, resolves variables away and fixes them. Returns `Unit::extension`. The
/// model must have no objective.
std::vector<BooleanClause> eliminate_variables(LoweredModel& model);

/// Adds constraints that the least of each set of symmetric solutions satisfies.
void break_symmetries(LoweredModel& model);

}  // namespace becc::dominance
