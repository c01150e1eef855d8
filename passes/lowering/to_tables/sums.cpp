// The builder's third mechanism: a counter, unrolled into a diagram.
#include <algorithm>

#include "frontend/text/stop.hpp"
#include "passes/lowering/to_tables/builder.hpp"

namespace becc::lowering {
namespace {

void sort_by_output(View& view) {
  if (std::ranges::is_sorted(view.outputs)) return;
  Indices order = first_indices(view.outputs.size());
  std::ranges::stable_sort(order, {}, [&](Index label) { return view.outputs[label]; });
  std::vector<Value> inputs;
  for (const Index label : order) inputs.push_back((*view.inputs)[label]);
  view.inputs = std::make_shared<const std::vector<Value>>(std::move(inputs));
  std::ranges::sort(view.outputs);
}

Interval bounds_of(const View& summand) {
  Interval bounds{kMaxValue, kMinValue};
  for (const Value output : summand.outputs) {
    if (output != kUndefined) bounds = {std::min(bounds.low, output), std::max(bounds.high, output)};
  }
  if (bounds.low > bounds.high) throw Refuted();
  return bounds;
}

/// The bounds on the total of the summands from each one on.
std::vector<Interval> bounds_from_each(const std::vector<View>& summands) {
  std::vector<Interval> rest(summands.size() + 1);
  for (size_t layer = summands.size(); layer-- > 0;) {
    heed_stop();
    const Interval own = bounds_of(summands[layer]);
    rest[layer] = {checked_add(rest[layer + 1].low, own.low), checked_add(rest[layer + 1].high, own.high)};
  }
  return rest;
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

std::optional<std::pair<VarId, ValueSet>> as_unary_table(const Expr& predicate) {
  if (!is_comparison(predicate.op) || predicate.operands.size() != 2) return std::nullopt;
  const bool on_the_left = predicate.operands[0].is_variable();
  const Expr& variable = predicate.operands[on_the_left ? 0 : 1];
  const std::optional<ValueSet> operand =
      variable.is_variable() ? predicate.operands[on_the_left ? 1 : 0].constant_members() : std::nullopt;
  if (!operand) return std::nullopt;
  return std::pair(variable.id(),
                   values_allowed_by(on_the_left ? predicate.op : mirrored(predicate.op), *operand));
}

void TableBuilder::require_sum(Terms terms, Condition condition) {
  if (!condition.operand.constant_members()) {
    if (condition.operand.is_set()) {
      terms.push_back(constant(0));
      return require(condition.on(Expr::variable(variable_for(Expr::call(Op::kAdd, std::move(terms))))));
    }
    terms.push_back(call(Op::kNeg, std::exchange(condition.operand, constant(0))));
  }
  const ValueSet allowed = values_allowed_by(condition.op, *condition.operand.constant_members());

  if (allowed.empty()) throw Refuted();

  Value fixed = 0;
  for (const Expr& term : terms) fixed = checked_add(fixed, term.is_constant() ? term.value : 0);
  std::erase_if(terms, [](const Expr& term) { return term.is_constant(); });
  std::vector<View> summands = views(terms);
  for (View& summand : summands) sort_by_output(summand);
  if (summands.empty()) return require(is_in(constant(fixed), allowed));
  const std::vector<Interval> rest = bounds_from_each(summands);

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
  // Without this, a last summand with a wide domain would cost each total all its values.
  const auto candidates = [&](size_t layer, std::span<const Value> total) {
    const std::vector<Value>& outputs = summands[layer].outputs;
    const auto count_while = [&](const auto& holds) {
      return static_cast<Index>(std::ranges::partition_point(outputs, holds) - outputs.begin());
    };
    if (total[0] == kSettled) return std::pair(Index{0}, static_cast<Index>(outputs.size()));
    const auto reach = [&](Value summand, Value more) {
      return checked_add(checked_add(total[0], summand), more);
    };
    return std::pair(count_while([&](Value each) {
                       return each == kUndefined || reach(each, rest[layer + 1].high) < allowed.min();
                     }),
                     count_while([&](Value each) {
                       return each == kUndefined || reach(each, rest[layer + 1].low) <= allowed.max();
                     }));
  };
  const auto accepts = [](const Machine::State& /*settled*/) { return true; };
  require_accepted({{fixed}, step, accepts, candidates}, summands, estimated_arcs(summands, rest));
}

}  // namespace becc::lowering
