// Splitting a problem into parts, for threads or machines.
#pragma once

#include "runtime/questions/portfolio.hpp"

namespace becc::rt {

/// What a split may decide.
enum class Cut { kOnValues, kOnOriginals, kOnAnything };

/// What to add to the assumptions, for at most that many disjoint parts that hold all the solutions.
/// With a projection it cuts only those variables.
std::vector<Decisions> split_problem(Portfolio& portfolio, const Decisions& assumptions, size_t parts,
                                     Cut cut, const Projection* projection = nullptr);

}  // namespace becc::rt
