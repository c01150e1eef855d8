// Exact arithmetic on decimals and quotients, in integer expressions.
#pragma once

#include "frontend/instance/shorthands.hpp"
#include "runtime/text/decimal.hpp"

namespace becc::infix {

/// A constant denominator is positive. Any comparison is false where another is 0.
struct Fraction {
  Expr numerator;
  Expr denominator = constant(1);

  static Fraction of(Decimal number);
};

Fraction total_of(const std::vector<Fraction>& terms);
Fraction product_of(const Fraction& a, const Fraction& b);
Fraction quotient_of(const Fraction& a, const Fraction& b);
Fraction negative_of(const Fraction& a);
/// The greatest integer that is at most it. Refuses a denominator that is not constant.
Fraction floor_of(const Fraction& a);
Expr compared(Op comparison, const Fraction& a, const Fraction& b);

/// A function of a variable, from pairs of input and output that ascend by input. It is a balanced tree of
/// choices, so that evaluating it is quick.
Expr looked_up(VarId variable, std::span<const std::pair<Value, Value>> pairs);

}  // namespace becc::infix
