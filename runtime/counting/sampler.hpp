// The sampler: uniform random solutions from a decision graph, and the cheapest one.
#pragma once

#include <random>

#include "runtime/counting/sweep.hpp"

namespace becc::rt {

/// Per node, its position in a solution.
using Positions = std::vector<int64_t>;

/// Each solution is as likely as any other. The sweep must have counted, and found one.
void sample_solution(const Sweep& sweep, std::mt19937_64& random, Positions& positions);

/// Per node: its positions that have a price, ascending, with their prices. The others cost 0.
using NodePrices = std::vector<std::vector<std::pair<int64_t, int64_t>>>;

/// Returns its cost. The sweep must have found a solution.
int64_t cheapest_solution(const Sweep& sweep, const NodePrices& prices, Positions& positions);

}  // namespace becc::rt
