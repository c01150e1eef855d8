// Bounds that follow from the constraints.
#pragma once

#include "frontend/flatzinc/unbounded/relations.hpp"

namespace becc::flatzinc {

/// Interval propagation, in which a side may be infinite. It narrows the variables' extents, and keeps every
/// solution. False if there is none.
bool narrow(std::span<const Relation> relations, std::vector<Extent>& variables);

}  // namespace becc::flatzinc
