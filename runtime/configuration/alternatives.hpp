// What to offer instead: the next cheapest solutions, and the fewest choices to give up.
#pragma once

#include "runtime/questions/model_counter.hpp"

namespace becc::rt {

Ranking cheapest_solutions(ModelCounter& counter, Portfolio& portfolio, const Subproblem& assumed,
                           std::span<const Price> prices, size_t count);

/// May throw `Stopped`.
ConflictAnswer smallest_correction(Portfolio& portfolio, const Subproblem& assumed);

}  // namespace becc::rt
