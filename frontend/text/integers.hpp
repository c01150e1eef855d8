// The integers that a problem may hold.
#pragma once

#include <compare>
#include <cstdint>
#include <limits>

namespace becc {

using Value = int64_t;

/// Symmetric bounds: negation cannot overflow, and the lowest int64 is free to mean `*`.
constexpr Value kMaxValue = std::numeric_limits<Value>::max();
constexpr Value kMinValue = -kMaxValue;

struct Interval {
  Value low;
  Value high;
  auto operator<=>(const Interval&) const = default;
};

}  // namespace becc
