#include "frontend/infix/fraction.hpp"

#include <algorithm>
#include <numeric>

#include "frontend/text/error.hpp"
#include "frontend/text/limits.hpp"

namespace becc::infix {
namespace {

Expr times(const Expr& a, const Expr& b) {
  if (a.is_constant() && b.is_constant()) return constant(checked_multiply(a.value, b.value));
  if (b.is_constant()) return times(b, a);
  if (a == constant(1)) return b;
  if (a.is_constant() && b.op == Op::kMul && b.operands[0].is_constant())
    return times(times(a, b.operands[0]), b.operands[1]);
  return call(Op::kMul, a, b);
}

size_t size_of(const Expr& term) {
  size_t size = 1;
  for (const Expr& operand : term.operands) size += size_of(operand);
  return size;
}

/// Divisors that are not constant get copied, and could otherwise grow without bound.
Fraction within_limit(Fraction number) {
  if (!number.denominator.is_constant() &&
      size_of(number.numerator) + size_of(number.denominator) > limits::kDefinedValues)
    unsupported("this formula divides by too much that varies");
  return number;
}

}  // namespace

Fraction Fraction::of(Decimal number) {
  number = number.without_final_zeros();
  return {constant(number.digits), constant(Decimal{1, 0}.scaled_to(number.places).value())};
}

Fraction total_of(const std::vector<Fraction>& terms) {
  Value common = 1;
  for (const Fraction& term : terms) {
    if (term.denominator.is_constant())
      common = checked_multiply(common / std::gcd(common, term.denominator.value), term.denominator.value);
  }
  Terms scaled;
  Value fixed = 0;
  for (const Fraction& term : terms) {
    if (!term.denominator.is_constant()) continue;
    Expr part = times(constant(common / term.denominator.value), term.numerator);
    if (part.is_constant()) {
      fixed = checked_add(fixed, part.value);
    } else {
      scaled.push_back(std::move(part));
    }
  }
  if (fixed != 0) scaled.push_back(constant(fixed));
  Fraction total{joined(Op::kAdd, std::move(scaled), 0), constant(common)};
  for (size_t varying = 0; const auto& [numerator, denominator] : terms) {
    if (denominator.is_constant()) continue;
    if (++varying > limits::kNesting / 10) unsupported("this formula divides by too much that varies");
    total = within_limit(
        {call(Op::kAdd, times(total.numerator, denominator), times(numerator, total.denominator)),
         times(total.denominator, denominator)});
  }
  return total;
}

Fraction product_of(const Fraction& a, const Fraction& b) {
  return within_limit({times(a.numerator, b.numerator), times(a.denominator, b.denominator)});
}

Fraction quotient_of(const Fraction& a, const Fraction& b) {
  if (b.numerator == constant(0)) malformed("this divides by zero");
  // Both parts get this factor, to keep a constant divisor positive and an undefined one undefined.
  const Expr factor = !b.denominator.is_constant()
                          ? b.denominator
                          : constant(b.numerator.is_constant() && b.numerator.value < 0 ? -1 : 1);
  return product_of(a, {times(b.denominator, factor), times(b.numerator, factor)});
}

Fraction negative_of(const Fraction& a) { return {times(constant(-1), a.numerator), a.denominator}; }

Fraction floor_of(const Fraction& a) {
  const auto& [numerator, denominator] = a;
  if (!denominator.is_constant())
    unsupported("rounding a quotient is supported only if its divisor is constant");
  if (denominator.value == 1) return a;
  if (size_of(numerator) > limits::kDefinedValues) unsupported("this formula rounds too much");
  // Integer division rounds towards 0.
  const Expr extra = times(constant(1 - denominator.value), call(Op::kLt, numerator, constant(0)));
  return {call(Op::kDiv, call(Op::kAdd, numerator, extra), denominator)};
}

Expr compared(Op comparison, const Fraction& a, const Fraction& b) {
  const bool are_alike = a.denominator.is_constant() && a.denominator == b.denominator;
  const Expr left = are_alike ? a.numerator : times(a.numerator, b.denominator);
  const Expr right = are_alike ? b.numerator : times(b.numerator, a.denominator);
  if (a.denominator.is_constant() && b.denominator.is_constant()) return call(comparison, left, right);
  const Expr both = times(a.denominator, b.denominator);
  return call(Op::kOr, call(Op::kAnd, call(Op::kGt, both, constant(0)), call(comparison, left, right)),
              call(Op::kAnd, call(Op::kLt, both, constant(0)), call(comparison, right, left)));
}

Expr looked_up(VarId variable, std::span<const std::pair<Value, Value>> pairs) {
  if (pairs.size() == 1) return constant(pairs.front().second);
  const size_t half = pairs.size() / 2;
  return call(Op::kIf, call(Op::kLt, Expr::variable(variable), constant(pairs[half].first)),
              looked_up(variable, pairs.first(half)), looked_up(variable, pairs.subspan(half)));
}

}  // namespace becc::infix
