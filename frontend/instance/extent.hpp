// Bounds on the values of expressions.
#pragma once

#include <algorithm>
#include <functional>
#include <optional>

#include "frontend/instance/expression.hpp"

namespace becc {

__extension__ using Int128 = __int128;

/// Bounds that may pass 64 bits. They saturate far beyond.
struct Extent {
  static constexpr Int128 kInfinite = Int128{1} << 100;

  Int128 low = -kInfinite;
  Int128 high = kInfinite;

  static Extent of(Interval interval) { return {interval.low, interval.high}; }
  [[nodiscard]] bool contains(Int128 value) const { return low <= value && value <= high; }
  [[nodiscard]] bool fits() const { return low > kMinValue && high <= kMaxValue; }
  [[nodiscard]] Int128 magnitude() const { return std::max(-low, high); }
  [[nodiscard]] Extent absolute() const { return {std::max({low, -high, Int128{0}}), magnitude()}; }
  [[nodiscard]] Extent joined(Extent other) const {
    return {std::min(low, other.low), std::max(high, other.high)};
  }
  Extent operator-() const { return {-high, -low}; }
  Extent operator+(Extent other) const;
  Extent operator-(Extent other) const { return *this + -other; }
  Extent operator*(Extent other) const;
};

using VariableBounds = std::function<Interval(VarId)>;

/// Holds every value that the term has where it is defined.
Extent extent_of(const Expr& term, const VariableBounds& bounds);

/// Of `difference op 0`, if it is the same for every difference within those bounds.
std::optional<bool> settled_truth(Op comparison, Extent difference);

/// Whether it or a subterm could pass 64 bits.
bool may_overflow(const Expr& term, const VariableBounds& bounds);

/// Whether the term itself, and not just a comparison within it, could divide by zero.
bool may_be_undefined(const Expr& term);

constexpr Int128 divided_down(Int128 dividend, Int128 divisor) {
  return dividend / divisor - (dividend % divisor != 0 && (dividend < 0) != (divisor < 0) ? 1 : 0);
}
constexpr Int128 divided_up(Int128 dividend, Int128 divisor) { return -divided_down(-dividend, divisor); }

}  // namespace becc
