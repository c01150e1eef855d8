// Arc consistency at compile time.
#pragma once

#include "passes/ir/ir.hpp"

namespace becc {

/// Each of these deletes values and the rows that use them, renumbers what is left, and throws `Refuted`
/// if a domain runs empty. `effort` is in scans of all cells: past it they stop short of the fixpoint,
/// which is sound because the runtime propagates at the root anyway.

constexpr double kUnlimitedEffort = 1e18;

/// Generalized arc consistency. Returns whether anything was deleted.
bool make_consistent(Tables& ir, double effort);

/// Arc consistency on links and mapping constraints.
void make_consistent(BinaryCsp& ir, double effort);

/// Moves positive tables on one variable into its domain.
void absorb_unary_tables(Tables& ir);

}  // namespace becc
