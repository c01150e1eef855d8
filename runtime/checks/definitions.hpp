// What each primitive means, written plainly and without the propagators.
#pragma once

#include <span>

#include "runtime/file/format.hpp"

namespace becc::rt {

/// False only if no values within those intervals satisfy the primitive, whose condition is taken to hold. It
/// is exact where each interval has one value.
bool may_hold(format::Primitive::Kind kind, std::span<const format::Interval> operands,
              std::span<const int64_t> parameters);

}  // namespace becc::rt
