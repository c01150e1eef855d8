#include "frontend/instance/extent.hpp"

namespace becc {
namespace {

Int128 saturated(Int128 value) { return std::clamp(value, -Extent::kInfinite, Extent::kInfinite); }

Int128 times(Int128 a, Int128 b) {
  Int128 product = 0;
  if (__builtin_mul_overflow(a, b, &product))
    return (a < 0) == (b < 0) ? Extent::kInfinite : -Extent::kInfinite;
  return saturated(product);
}

/// Of either sign that the source allows.
Extent signed_like(Extent source, Int128 magnitude) {
  return {source.low < 0 ? -magnitude : 0, source.high > 0 ? magnitude : 0};
}

Extent quotient(Extent a, Extent b) {
  if (b.low > 0) return {a.low / (a.low < 0 ? b.low : b.high), a.high / (a.high < 0 ? b.high : b.low)};
  if (b.high < 0) return -quotient(a, -b);
  return b.low == 0 ? signed_like(a, a.magnitude()) : Extent{-a.magnitude(), a.magnitude()};
}

Extent power(Extent base, Extent exponent) {
  Int128 most = 1;
  for (Int128 left = exponent.high; left > 0 && base.magnitude() > 1 && most < Extent::kInfinite; --left)
    most = times(most, base.magnitude());
  return {base.low < 0 ? -most : 0, most};
}

Extent combine(Op op, Extent a, Extent b) {
  switch (op) {
    case Op::kSub: return a - b;
    case Op::kDiv: return quotient(a, b);
    case Op::kMod: return signed_like(a, std::min(a.magnitude(), std::max<Int128>(b.magnitude() - 1, 0)));
    case Op::kPow: return power(a, b);
    case Op::kDist: return (a - b).absolute();
    case Op::kAdd: return a + b;
    case Op::kMul: return a * b;
    case Op::kMin: return {std::min(a.low, b.low), std::min(a.high, b.high)};
    default: return {std::max(a.low, b.low), std::max(a.high, b.high)};
  }
}

}  // namespace

Extent Extent::operator+(Extent other) const {
  return {std::min(low, other.low) == -kInfinite ? -kInfinite : saturated(low + other.low),
          std::max(high, other.high) == kInfinite ? kInfinite : saturated(high + other.high)};
}

Extent Extent::operator*(Extent other) const {
  const auto [least, most] = std::minmax(
      {times(low, other.low), times(low, other.high), times(high, other.low), times(high, other.high)});
  return {least, most};
}

Extent extent_of(const Expr& term, const VariableBounds& bounds) {
  if (term.is_constant()) return {term.value, term.value};
  if (term.is_variable()) return Extent::of(bounds(term.id()));
  if (term.is_set()) return {};
  if (is_predicate(term.op)) return {0, 1};
  if (term.op == Op::kIf)
    return extent_of(term.operands[1], bounds).joined(extent_of(term.operands[2], bounds));
  Extent extent = extent_of(term.operands[0], bounds);
  if (term.op == Op::kNeg) return -extent;
  if (term.op == Op::kAbs) return extent.absolute();
  if (term.op == Op::kSqr) return extent.absolute() * extent.absolute();
  for (const Expr& operand : std::span(term.operands).subspan(1))
    extent = combine(term.op, extent, extent_of(operand, bounds));
  return extent;
}

std::optional<bool> settled_truth(Op comparison, Extent difference) {
  const auto holds_at = [&](Int128 value) {
    return compare(comparison, static_cast<Value>(std::clamp<Int128>(value, -1, 1)), 0);
  };
  const auto [low, high] = difference;
  const bool truth = holds_at(low);
  if (truth != holds_at(high) || truth != holds_at(std::clamp<Int128>(0, low, high))) return std::nullopt;
  return truth;
}

bool may_overflow(const Expr& term, const VariableBounds& bounds) {
  if (term.operands.empty() || term.op == Op::kRange) return false;
  return (!term.is_set() && !extent_of(term, bounds).fits()) ||
         std::ranges::any_of(term.operands,
                             [&](const Expr& operand) { return may_overflow(operand, bounds); });
}

bool may_be_undefined(const Expr& term) {
  if (is_predicate(term.op) || term.is_set()) return false;
  if (term.op == Op::kDiv || term.op == Op::kMod || term.op == Op::kPow) {
    const Expr& right = term.operands[1];
    if (!right.is_constant() || (term.op == Op::kPow ? right.value < 0 : right.value == 0)) return true;
  }
  return std::ranges::any_of(term.operands, may_be_undefined);
}

}  // namespace becc
