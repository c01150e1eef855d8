// Integer terms as linear forms. Whatever is not linear gets a view, a table or a variable of its own.
#include "passes/lowering/to_primitives/flattener.hpp"
#include "passes/lowering/to_primitives/totality.hpp"
#include "runtime/parameters/parameters.hpp"

namespace becc::lowering {

using Kind = Primitive::Kind;

namespace {

constexpr Int128 kMaxExponent = 63;

/// What bases from -1 to 1 give, and any base with an exponent that is not positive.
Expr power_of_signs(const Expr& base, const Expr& exponent) {
  return call(Op::kIf, call(Op::kEq, exponent, constant(0)), constant(1),
              call(Op::kIf, call(Op::kEq, call(Op::kAbs, base), constant(1)),
                   call(Op::kIf, call(Op::kEq, call(Op::kMod, exponent, constant(2)), constant(0)),
                        constant(1), base),
                   constant(0)));
}

}  // namespace

Extent Flattener::extent(const Expr& term) const {
  return extent_of(term, [&](VarId variable) {
    return Interval{value_set(variable).min(), value_set(variable).max()};
  });
}

LinearForm Flattener::form(const Expr& term) {
  return has_partial_term(term) ? linear(totalized(term)) : linear(term);
}

ViewId Flattener::enumerated(const Expr& term) {
  if (!may_be_undefined(term) && choice_.suits_a_function_table(term, true))
    return model_.shifted(builder_.variable_for(term));
  return model_.enumerated_view_for(form(term));
}

VarId Flattener::variable_for(const Expr& term) {
  if (term.is_variable()) return term.id();
  if (const auto known = variables_.find(term); known != variables_.end()) return known->second;
  if (!may_be_undefined(term) && choice_.suits_a_function_table(term, true))
    return builder_.variable_for(term);
  const LinearForm value = form(term);
  const VarId variable = model_.add_variable(model_.extent(value));
  model_.add_zero(value.minus(linear(Expr::variable(variable))));
  return variables_[term] = variable;
}

/// A function of one variable is a view, and needs no variable of its own.
ValueSet Flattener::possible_values(const Expr& term) {
  const VarId variable = lone_variable(term);
  if (variable == kNone || !choice_.may_enumerate(variable)) return Lowerer::possible_values(term);
  return model_.values_of(operand(term));
}

LinearForm Flattener::linear(const Expr& term) {
  LinearForm sum;
  add_linear(term, 1, sum);
  sum.tidy();
  return sum;
}

std::vector<LinearForm> Flattener::linear_each(const Terms& terms, Value sign) {
  std::vector<LinearForm> forms;
  forms.reserve(terms.size());
  for (const Expr& term : terms) forms.push_back(linear(term).times(sign));
  return forms;
}

void Flattener::add_linear(const Expr& term, Value factor, LinearForm& sum) {
  const Terms& operands = term.operands;
  if (term.is_constant() || (term.is_variable() && value_set(term.id()).size() == 1)) {
    sum.add({{}, term.is_constant() ? term.value : value_set(term.id()).min()}, factor);
  } else if (term.is_variable()) {
    sum.terms.push_back({model_.shifted(term.id()), factor});
  } else if (is_predicate(term.op)) {
    sum.add(model_.as_number(literal(term)), factor);
  } else if (term.op == Op::kAdd || term.op == Op::kSub || term.op == Op::kNeg) {
    for (size_t index = 0; index < operands.size(); ++index)
      add_linear(operands[index],
                 term.op == Op::kNeg || (term.op == Op::kSub && index == 1) ? -factor : factor, sum);
  } else if (term.op == Op::kMul && std::ranges::any_of(operands, &Expr::is_constant)) {
    Expr rest = Expr::call(Op::kMul, {});
    for (const Expr& operand : operands) {
      factor = checked_multiply(factor, operand.is_constant() ? operand.value : 1);
      if (!operand.is_constant()) rest.operands.push_back(operand);
    }
    if (factor != 0)
      add_linear(rest.operands.empty()       ? constant(1)
                 : rest.operands.size() == 1 ? rest.operands[0]
                                             : rest,
                 factor, sum);
  } else if (const auto known = forms_.find(term); known != forms_.end()) {
    sum.add(known->second, factor);
  } else {
    LinearForm defined = define(term);
    sum.add(forms_.emplace(term, std::move(defined)).first->second, factor);
  }
}

LinearForm Flattener::tabulated_view(const Expr& term, VarId variable) {
  assignment_.resize(std::max<size_t>(assignment_.size(), variable + 1));
  std::vector<Value> outputs;
  for (const Value input : *builder_.values(variable)) {
    assignment_[variable] = input;
    outputs.push_back(evaluate(term, assignment_));
  }
  return model_.form_of(model_.mapped(variable, std::move(outputs)));
}

LinearForm Flattener::define(const Expr& term) {
  const Terms& operands = term.operands;
  if (const VarId variable = lone_variable(term); variable != kNone && choice_.may_enumerate(variable))
    return tabulated_view(term, variable);
  const auto is_boolean = [&](const Expr& factor) {
    return extent(factor).low >= 0 && extent(factor).high <= 1;
  };
  if (term.op == Op::kMul && std::ranges::all_of(operands, is_boolean))
    return linear(Expr::call(Op::kAnd, operands));
  if (choice_.suits_a_function_table(term, false)) return linear(Expr::variable(builder_.variable_for(term)));
  switch (term.op) {
    case Op::kAbs: return absolute(linear(operands[0]));
    case Op::kDist: return absolute(linear(operands[0]).minus(linear(operands[1])));
    case Op::kSqr: {
      const LinearForm size = linear(call(Op::kAbs, operands[0]));
      return product(size, size);
    }
    case Op::kMin: return model_.form_of(maximum(linear_each(operands, -1))).times(-1);
    case Op::kMax: return model_.form_of(maximum(linear_each(operands)));
    case Op::kIf: {
      const DomainLiteral condition = literal(operands[0]);
      if (condition.variable == kNone) return linear(operands[condition.is(true) ? 1 : 2]);
      const LinearForm if_so = linear(operands[1]);
      return choose(condition, if_so, linear(operands[2]));
    }
    case Op::kPow: return power(term);
    case Op::kMul: {
      LinearForm total{{}, 1};
      for (const LinearForm& factor : linear_each(operands)) total = product(total, factor);
      return total;
    }
    default: return divide(term);
  }
}

ViewId Flattener::maximum(const std::vector<LinearForm>& items, const std::optional<LinearForm>& result) {
  Extent own{-Extent::kInfinite, -Extent::kInfinite};
  for (const LinearForm& item : items)
    own = {std::max(own.low, model_.extent(item).low), std::max(own.high, model_.extent(item).high)};
  Primitive primitive{Kind::kMaximum, {0}};
  bool floor_is_met = false;
  for (const LinearForm& item : items) {
    // One item keeps the maximum at its lower bound, and those that cannot pass that are needless.
    const Extent each = model_.extent(item);
    if (each.high > own.low || (each.low == own.low && !std::exchange(floor_is_met, true)))
      primitive.operands.push_back(model_.operand_for(item));
  }
  if (!result && primitive.operands.size() == 2) return primitive.operands[1];
  const ViewId top = primitive.operands[0] =
      result ? model_.operand_for(*result) : model_.shifted(model_.add_variable(own));
  model_.add(std::move(primitive));
  return top;
}

ViewId Flattener::element(ViewId index, const std::vector<LinearForm>& items,
                          const std::optional<LinearForm>& result) {
  Extent own = model_.extent(items.front());
  bool may_enumerate = true;
  bool any_valued = false;
  const auto inspect = [&](const LinearForm& each) {
    const VarId variable = each.terms.size() == 1 ? model_.view(each.terms[0].operand).variable : kNone;
    may_enumerate &= each.terms.empty() || (variable != kNone && choice_.may_enumerate(variable) &&
                                            model_.is_injective(each.terms[0].operand));
    any_valued |= variable != kNone && choice_.is_valued(variable);
  };
  for (const LinearForm& item : items) {
    own = own.joined(model_.extent(item));
    inspect(item);
  }
  if (result) inspect(*result);
  const bool on_values = may_enumerate && (items.size() > 2 || any_valued) &&
                         own.high - own.low < (any_valued ? kOneWord * kOneWord : kOneWord);
  const auto operand_of = [&](const LinearForm& each) {
    return on_values ? model_.enumerated_view_for(each) : model_.operand_for(each);
  };
  const ViewId chosen = operand_of(result ? *result : linear(Expr::variable(model_.add_variable(own))));
  Primitive primitive{on_values ? Kind::kElementValues : Kind::kElementBounds, {index, chosen}};
  for (const LinearForm& item : items) primitive.operands.push_back(operand_of(item));
  model_.add(std::move(primitive));
  return chosen;
}

LinearForm Flattener::absolute(const LinearForm& value) {
  const Extent own = model_.extent(value);
  if (own.low >= 0 || own.high <= 0) return value.times(own.low >= 0 ? 1 : -1);
  const ViewId signed_value = model_.operand_for(value);
  const ViewId size = model_.shifted(model_.add_variable(own.absolute()));
  model_.add({Kind::kMaximum, {size, signed_value, negated(signed_value)}});
  return model_.form_of(size);
}

LinearForm Flattener::choose(const DomainLiteral& condition, const LinearForm& if_so,
                             const LinearForm& if_not) {
  const LinearForm boolean = model_.as_number(condition);
  const LinearForm change = if_so.minus(if_not);
  if (boolean.terms.empty()) return boolean.constant == 1 ? if_so : if_not;
  if (change.terms.empty()) return LinearForm(if_not).add(boolean, change.constant).tidy();
  return model_.form_of(element(model_.enumerated_view_for(boolean), {if_not, if_so}));
}

LinearForm Flattener::product(const LinearForm& a, const LinearForm& b, Int128 most) {
  const bool may_pass = (model_.extent(a) * model_.extent(b)).magnitude() > most;
  if (a.terms.empty() && !may_pass) return b.times(a.constant).tidy();
  if (b.terms.empty() && !may_pass) return product(b, a);
  for (const auto& [boolean, other] : {std::tie(a, b), std::tie(b, a)}) {
    if (!may_pass && model_.extent(boolean).low >= 0 && model_.extent(boolean).high <= 1)
      return choose(comparison_literal(boolean, Op::kGt), other, {});
  }
  const LinearForm x = absolute(a);
  const LinearForm y = absolute(b);
  const Extent sizes = model_.extent(x) * model_.extent(y);
  const ViewId size = model_.shifted(model_.add_variable({sizes.low, std::min(sizes.high, most)}));
  model_.add({Kind::kProduct, {size, model_.operand_for(x), model_.operand_for(y)}});
  const auto is_below_zero = [&](const LinearForm& each) {
    return model_.extent(each).high <= 0 ? DomainLiteral::constant(true) : is_negative(each);
  };
  const DomainLiteral first = is_below_zero(a);
  return choose(parity(first, is_below_zero(b)), model_.form_of(negated(size)), model_.form_of(size));
}

/// |a| = quotient * |b| + remainder, and then the signs. A total term never has b = 0.
LinearForm Flattener::divide(const Expr& term) {
  const LinearForm a = linear(term.operands[0]);
  const LinearForm b = linear(term.operands[1]);
  if (!divisions_.contains({a, b})) {
    const LinearForm dividend = absolute(a);
    const LinearForm divisor = absolute(b);
    const auto [least, most] = model_.extent(dividend);
    const Int128 min_divisor = std::max<Int128>(model_.extent(divisor).low, 1);
    const Int128 max_divisor = std::max<Int128>(model_.extent(divisor).high, 1);
    const LinearForm quotient =
        model_.form_of(model_.shifted(model_.add_variable({least / max_divisor, most / min_divisor})));
    const LinearForm remainder =
        model_.form_of(model_.shifted(model_.add_variable({0, std::min(most, max_divisor - 1)})));
    // The product has the dividend's bounds, which may be far tighter than its factors'.
    const LinearForm whole = divisor.terms.empty()
                                 ? quotient.times(divisor.constant)
                                 : model_.form_of(model_.shifted(model_.add_variable({0, most})));
    if (!divisor.terms.empty())
      model_.add({Kind::kProduct,
                  {model_.operand_for(whole), model_.operand_for(quotient), model_.operand_for(divisor)}});
    model_.add_zero(dividend.minus(whole).minus(remainder));
    model_.add_at_most_zero(remainder.minus(divisor).plus(1));
    divisions_[{a, b}] = {quotient, remainder};
  }
  const auto [quotient, remainder] = divisions_[{a, b}];
  const DomainLiteral below_zero = is_negative(a);
  if (term.op == Op::kMod) return choose(below_zero, remainder.times(-1), remainder);
  return choose(parity(below_zero, is_negative(b)), quotient.times(-1), quotient);
}

LinearForm Flattener::power(const Expr& term) {
  const Expr& base = term.operands[0];
  const Expr& exponent = term.operands[1];
  const Extent exponents = extent(exponent);
  const Expr sign_only = power_of_signs(base, exponent);
  if (extent(base).magnitude() <= 1 || exponents.high <= 0) return linear(sign_only);
  if (exponents.high > kMaxExponent) model_.refuse_overflow();
  const LinearForm factor = linear(base);
  std::vector<LinearForm> powers{exponents.low <= 0 ? linear(sign_only) : LinearForm(), factor};
  while (std::ssize(powers) <= exponents.high) powers.push_back(product(powers.back(), factor));
  if (exponents.low == exponents.high) return powers.back();
  const Expr index = call(Op::kMax, exponent, constant(0));
  return model_.form_of(element(model_.enumerated_view_for(linear(index)), powers));
}

/// In `y = a * b` or `y = pow(a, b)`, the bounds of a and b may allow results far past 64 bits. But no
/// solution has one past the bounds of y.
bool Flattener::try_as_wide_definition(const Expr& equation) {
  if (equation.op != Op::kEq || equation.operands.size() != 2) return false;
  const auto is_function = [](const Expr& term) {
    return (term.op == Op::kMul || term.op == Op::kPow) && term.operands.size() == 2;
  };
  const size_t side = is_function(equation.operands[0]) ? 0 : 1;
  const Expr& function = equation.operands[side];
  const Expr& result = equation.operands[1 - side];
  if (!is_function(function) || result.is_set() || has_partial_term(result) ||
      std::ranges::any_of(function.operands, has_partial_term))
    return false;
  const Expr& a = function.operands[0];
  const Expr& b = function.operands[1];
  constexpr Int128 kWidest = PrimitiveSet::kMaxMagnitude - 4;
  const Int128 most = std::max<Int128>(extent(result).magnitude(), 1);
  const bool has_long_exponent = function.op == Op::kPow && extent(b).high > kMaxExponent;
  if ((extent(function).magnitude() <= kWidest && !has_long_exponent) || most > kWidest) return false;
  const LinearForm value =
      function.op == Op::kPow ? power_within(a, b, most) : product(linear(a), linear(b), most);
  model_.add_zero(value.minus(linear(result)));
  return true;
}

/// One multiplication for each bit of `most`, by the base while the exponent lasts and then by 1. Only bases
/// from -1 to 1 can have a longer exponent.
LinearForm Flattener::power_within(const Expr& base, const Expr& exponent, Int128 most) {
  const Expr is_small = call(Op::kLe, call(Op::kAbs, base), constant(1));
  const Value steps = static_cast<Value>(
      std::min<Int128>(std::bit_width(static_cast<uint64_t>(most)), extent(exponent).high));
  require(call(Op::kOr, call(Op::kNe, base, constant(0)), call(Op::kGe, exponent, constant(0))));
  require(call(Op::kOr, is_small, call(Op::kLe, exponent, constant(steps))));
  LinearForm value{{}, 1};
  for (Value step = 1; step <= steps; ++step)
    value = product(value, linear(call(Op::kIf, call(Op::kGe, exponent, constant(step)), base, constant(1))),
                    most);
  return choose(literal(call(Op::kOr, is_small, call(Op::kLe, exponent, constant(0)))),
                linear(power_of_signs(base, exponent)), value);
}

}  // namespace becc::lowering
