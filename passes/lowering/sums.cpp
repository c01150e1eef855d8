// The builder's third mechanism: a counter, unrolled into a diagram.
#include <algorithm>

#include "passes/lowering/builder.hpp"

namespace becc::lowering {
namespace {

Interval bounds_of(const View& summand) {
  Interval bounds{kMaxValue, kMinValue};
  for (const Value output : summand.outputs) {
    if (output != kUndefined) bounds = {std::min(bounds.low, output), std::max(bounds.high, output)};
  }
  if (bounds.low > bounds.high) throw Refuted();
  return bounds;
}

/// The arcs of the diagram, if every total within the bounds is reached and matters.
double estimated_arcs(const std::vector<View>& summands, const std::vector<Interval>& rest) {
  const auto span = [](Interval interval) {
    return static_cast<double>(interval.high) - static_cast<double>(interval.low);
  };
  double arcs = 0;
  double states = 1;
  for (size_t layer = 0; layer < summands.size(); ++layer) {
    states *= static_cast<double>(summands[layer].outputs.size());
    arcs += states;
    states = std::min({states, span(rest[0]) - span(rest[layer + 1]) + 1, span(rest[layer + 1]) + 2});
  }
  return arcs;
}

}  // namespace

ValueSet values_allowed_by(Op op, const ValueSet& operand) {
  switch (op) {
    case Op::kLe: return ValueSet::range(kMinValue, operand.min());
    case Op::kGe: return ValueSet::range(operand.min(), kMaxValue);
    case Op::kLt: return ValueSet::range(operand.min(), kMaxValue).complement();
    case Op::kGt: return ValueSet::range(kMinValue, operand.min()).complement();
    case Op::kEq:
    case Op::kIn: return operand;
    default: return operand.complement();
  }
}

void Builder::require_sum(Terms terms, Condition condition) {
  if (!condition.operand.constant_members()) {
    if (condition.operand.is_set()) {
      terms.push_back(constant(0));
      return require(condition.on(Expr::variable(variable_for(Expr::call(Op::kAdd, std::move(terms))))));
    }
    terms.push_back(call(Op::kNeg, std::exchange(condition.operand, constant(0))));
  }
  const ValueSet allowed = values_allowed_by(condition.op, *condition.operand.constant_members());

  Value fixed = 0;
  std::vector<View> summands;
  for (const Expr& term : terms) {
    if (term.is_constant()) {
      fixed = checked_add(fixed, term.value);
    } else {
      summands.push_back(view(term));
    }
  }
  if (summands.empty()) return require(is_in(constant(fixed), allowed));
  std::vector<Interval> rest(summands.size() + 1);  // the bounds on the summands from each on
  for (size_t layer = summands.size(); layer-- > 0;) {
    const Interval own = bounds_of(summands[layer]);
    rest[layer] = {checked_add(rest[layer + 1].low, own.low), checked_add(rest[layer + 1].high, own.high)};
  }

  // The state is the total so far, or kSettled once the rest cannot matter.
  constexpr Value kSettled = kUndefined;
  const auto step = [&](size_t layer, Index label, Machine::State& total) {
    const Value summand = summands[layer].outputs[label];
    if (summand == kUndefined || total[0] == kSettled) return summand != kUndefined;
    total[0] = checked_add(total[0], summand);
    const Interval reach{checked_add(total[0], rest[layer + 1].low),
                         checked_add(total[0], rest[layer + 1].high)};
    const auto met = std::ranges::partition_point(allowed.intervals(),
                                                  [&](Interval each) { return each.high < reach.low; });
    if (met == allowed.intervals().end() || met->low > reach.high) return false;
    if (met->low <= reach.low && reach.high <= met->high) total[0] = kSettled;
    return true;
  };
  require_accepted({{fixed}, step, [](const Machine::State& /*settled*/) { return true; }}, summands,
                   estimated_arcs(summands, rest));
}

}  // namespace becc::lowering
