// Counts and samples over some of the variables.
#pragma once

#include "runtime/questions/portfolio.hpp"

/// A variable in no constraint has all the values that the assumptions leave it. These throw `Error` for an
/// unknown one.
namespace becc::rt {

CountAnswer projected_count(Portfolio& portfolio, const Subproblem& assumed,
                            std::span<const size_t> variables);

/// The other variables get any values that complete the solution.
Status projected_samples(Portfolio& portfolio, const Subproblem& assumed, std::span<const size_t> variables,
                         uint64_t seed, const Solver::SolutionCallback& on_sample);

}  // namespace becc::rt
