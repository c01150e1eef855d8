// The closed set of primitives. docs/format.md gives each one's operands and meaning.
#pragma once

#include <memory>

#include "runtime/primitives/context.hpp"

namespace becc::rt {

using MadePrimitive = std::unique_ptr<Primitive>;

MadePrimitive make_linear_less_equal(const Arguments& arguments);
/// For the linear inequalities that have two terms, both with the coefficient 1.
MadePrimitive make_difference(const Arguments& arguments);
MadePrimitive make_linear_not_equal(const Arguments& arguments);
MadePrimitive make_equal(const Arguments& arguments);
MadePrimitive make_maximum(const Arguments& arguments);
MadePrimitive make_product(const Arguments& arguments);
MadePrimitive make_element_bounds(const Arguments& arguments);
MadePrimitive make_element_values(const Arguments& arguments);
MadePrimitive make_all_different(const Arguments& arguments);
MadePrimitive make_all_different_bounds(const Arguments& arguments);
MadePrimitive make_matching(const Arguments& arguments);
MadePrimitive make_inverse(const Arguments& arguments);
MadePrimitive make_circuit(const Arguments& arguments);
MadePrimitive make_reachability(const Arguments& arguments);
MadePrimitive make_lex(const Arguments& arguments);
MadePrimitive make_timetable(const Arguments& arguments);
MadePrimitive make_energy(const Arguments& arguments);
MadePrimitive make_edge_finding(const Arguments& arguments);
MadePrimitive make_cost_network(const Arguments& arguments);
MadePrimitive make_distinct_lists(const Arguments& arguments);

}  // namespace becc::rt
