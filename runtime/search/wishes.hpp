// Wishes are decisions that search takes before its own, as far as they can be had.
#pragma once

#include "runtime/search/search.hpp"

namespace becc::rt {

/// For `Hooks::suggest`, in one run. It starts over after a failure, and gives up after a few.
std::function<Decision()> suggest_in_turn(const Search& search, const Decisions& wishes);

/// Each enumerated variable at its least value. Where any solution will do, these cost no heuristic, and in a
/// feature model each leaves out a whole subtree.
Decisions least_values(const Image& image);

}  // namespace becc::rt
