// Seeded instances of each kind of constraint.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace becc::test {

/// The kinds that `random_constraint_instance` can write: each XCSP3 constraint, in each of its variants.
std::vector<std::string> constraint_kinds();

/// One constraint of that kind, over a few variables with ragged domains. Lists mix variables, constants and
/// expressions, some of which can divide by zero.
std::string random_constraint_instance(const std::string& kind, uint64_t seed);

/// Such an instance with all its domains widened to hundreds of values, so that they become bounds variables.
std::string widened(const std::string& instance);

/// A few tasks, or a tour, with little room: the more expensive rules of the global primitives get to act.
std::string crowded_instance(uint64_t seed);

/// A primitive or two whose sizes, capacities and results are variables too. It has too many solutions to
/// list.
std::string open_instance(uint64_t seed);

}  // namespace becc::test
