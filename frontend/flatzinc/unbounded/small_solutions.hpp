// How large a solution need be.
#pragma once

#include "frontend/flatzinc/unbounded/relations.hpp"

namespace becc::flatzinc {

/// For each variable with an infinite side, a radius. Any solution can be shrunk to one in which those
/// variables lie within their radii, and the others keep their values. And if a solution has a variable
/// beyond its radius, there are solutions in which it is arbitrarily farther out.
///
/// Both hold where the relations are linear in those variables once the others are fixed and a branch of each
/// comparison is chosen. Elsewhere the radius is infinite. For n linked variables it is n D (b + 1), where D
/// bounds the subdeterminants of their rows and b the constants (von zur Gathen and Sieveking, 1978;
/// Schrijver, Theory of Linear and Integer Programming, chapter 17). `least_constant` is a floor for b.
std::vector<Int128> small_solution_radii(std::span<const Relation> relations,
                                         std::span<const Extent> variables, Int128 min_constant);

}  // namespace becc::flatzinc
