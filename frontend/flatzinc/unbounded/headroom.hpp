// How wide a variable can be made before the runtime's arithmetic could overflow.
#pragma once

#include "frontend/flatzinc/unbounded/relations.hpp"

namespace becc::flatzinc {

/// A magnitude per variable, such that all relations fit 64 bits while those that `may_shrink` stay within
/// theirs and within their extents.
std::vector<Int128> widest_magnitudes(std::span<const Relation> relations, std::span<const Extent> variables,
                                      const std::vector<bool>& may_shrink);

}  // namespace becc::flatzinc
