// The reductions on the lowered model. Each throws `Refuted` if it finds that there is no solution.
#pragma once

#include "passes/simplify/lowered_model.hpp"

namespace becc::simplification {

/// Unit propagation and bounds propagation. Drops what holds already and what is fixed, tightens
/// coefficients, and turns the rows that are clauses into clauses.
void propagate(LoweredModel& model);

/// Among rows with the same terms, drops those that another implies. With `links_conditions`, it also adds
/// the clauses between conditions that cannot both hold.
void merge_parallel_rows(LoweredModel& model, bool links_conditions);

/// Finds the Booleans that binary clauses make equal or opposite, and uses one in place of the others.
/// Returns whether there were any.
bool substitute_equivalent_literals(LoweredModel& model);

/// Drops the clauses that another implies, and the literals that resolution with another removes.
void subsume_clauses(LoweredModel& model);

/// Adds up the parity constraints, to find Booleans that are fixed, equal or opposite.
void eliminate_parities(LoweredModel& model);

/// Replaces the binary clauses between many values that exclude each other by one sum.
void gather_at_most_ones(LoweredModel& model);

/// Refutes equations that have no solution in integers, as when one number is both odd and even.
void check_divisibility(const LoweredModel& model);

}  // namespace becc::simplification
