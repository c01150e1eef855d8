#include "runtime/search/planned_order.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace becc::rt {

PlannedOrder::PlannedOrder(const Model& model, const Domains& domains, const VariableOrder& own,
                           const SearchPlan& plan, uint64_t seed)
    : model_(model), domains_(domains), own_(own), random_(seed) {
  for (const SearchPhase& phase : plan.phases) {
    if (!phase.start.empty() && phase.start.size() != phase.variables.size())
      throw Error(Error::Kind::kUsage, "a phase needs a starting value for each variable, or none");
    for (size_t index = 0; index < phase.variables.size(); ++index) {
      const format::Variable& variable = model.image().variable(phase.variables[index]);
      if (variable.node != kNone)
        steps_.push_back(
            {&variable, &phase, phase.start.empty() ? std::nullopt : std::optional(phase.start[index])});
    }
  }
}

void PlannedOrder::backtrack(uint32_t level) {
  second_half_.reset();
  while (passed_.back().first > level) passed_.pop_back();
}

std::optional<uint32_t> PlannedOrder::index_of(const Step& step, Value value) const {
  const std::span<const Value> values = model_.image().values_of(*step.variable);
  const auto index = static_cast<uint32_t>(std::ranges::lower_bound(values, value) - values.begin());
  return index < values.size() && values[index] == value && domains_.contains(step.variable->node, index)
             ? std::optional(index)
             : std::nullopt;
}

bool PlannedOrder::is_open(const Step& step) const {
  const Node node = step.variable->node;
  if (domains_.width(node) == 1 || !step.start) return domains_.width(node) > 1;
  return domains_.is_bound(node) ? domains_.lower(node) <= *step.start && *step.start <= domains_.upper(node)
                                 : index_of(step, *step.start).has_value();
}

Value PlannedOrder::value_at(const Step& step, uint64_t rank) const {
  const Node node = step.variable->node;
  if (domains_.is_bound(node)) return domains_.lower(node) + static_cast<Value>(rank);
  return model_.image().values_of(*step.variable)[domains_.nth_value(node, static_cast<uint32_t>(rank))];
}

std::pair<double, double> PlannedOrder::rank_of(const Step& step) const {
  using enum SearchPhase::Variables;
  const Node node = step.variable->node;
  const auto width = static_cast<double>(domains_.width(node));
  const auto degree = static_cast<double>(model_.constraints_on[node].size());
  const auto value = [&](uint64_t rank) { return static_cast<double>(value_at(step, rank)); };
  switch (step.phase->variable_choice) {
    case kFewestValues: return {width, 0};
    case kMostValues: return {-width, 0};
    case kSmallestValue: return {value(0), 0};
    case kLargestValue: return {-value(domains_.width(node) - 1), 0};
    case kMostConstraints: return {-degree, 0};
    case kFewestValuesThenMostConstraints: return {width, -degree};
    case kLargestRegret: return {value(0) - value(1), 0};
    case kMostFailures: return {-own_.priority(node), width};
    default: return {0, 0};
  }
}

Decision PlannedOrder::choose(WorkMeter& meter) {
  if (const std::optional<Decision> rest = std::exchange(second_half_, std::nullopt);
      rest && is_possible(domains_, *rest) && is_possible(domains_, rest->opposite()))
    return *rest;
  size_t first = passed_.back().second;
  while (first < steps_.size() && !is_open(steps_[first])) ++first;
  meter.add(params.work_operand * (first - passed_.back().second));
  if (passed_.back().first < domains_.level()) passed_.emplace_back(domains_.level(), first);
  passed_.back().second = first;
  if (first == steps_.size()) return {kNone, 0, false};
  const Step* best = &steps_[first];
  if (best->phase->variable_choice != SearchPhase::Variables::kInOrder) {
    std::pair<double, double> least = rank_of(*best);
    for (const Step& step : std::span(steps_).subspan(first + 1)) {
      if (step.phase != best->phase) break;
      meter.add(params.work_operand);
      if (!is_open(step)) continue;
      meter.add(params.work_operand * 2);
      if (const auto rank = rank_of(step); rank < least) std::tie(least, best) = std::pair(rank, &step);
    }
  }
  return best->start ? assign(*best, *best->start) : branch_on(*best);
}

Decision PlannedOrder::branch_on(const Step& step) {
  using enum SearchPhase::Values;
  const uint64_t width = domains_.width(step.variable->node);
  const Value least = value_at(step, 0);
  const Value greatest = value_at(step, width - 1);
  const Value mean = std::midpoint(least, greatest);  // rounded down
  switch (step.phase->value_choice) {
    case kLeast: return assign(step, least);
    case kGreatest: return assign(step, greatest);
    case kMedian: return assign(step, value_at(step, (width - 1) / 2));
    case kMiddle: return assign(step, nearest_to_mean(step));
    case kRandom: return assign(step, value_at(step, random_() % width));
    case kLowerHalf: return keep_up_to(step, mean);
    case kUpperHalf: return keep_up_to(step, mean).opposite();
    case kRandomHalf: return random_() % 2 == 0 ? keep_up_to(step, mean) : keep_up_to(step, mean).opposite();
    case kFirstRun: return keep_up_to(step, end_of_first_run(step).value_or(mean));
    case kNotLeast: return exclude(step, least);
    case kNotGreatest: return exclude(step, greatest);
    case kNotMedian: return exclude(step, value_at(step, (width - 1) / 2));
    case kNotRandom: return exclude(step, value_at(step, random_() % width));
  }
  throw Error(Error::Kind::kUsage, "a phase has an unknown choice of values");
}

/// A bounds variable has no decision for an inner value, so this takes it in two.
Decision PlannedOrder::assign(const Step& step, Value value) {
  const Node node = step.variable->node;
  if (!domains_.is_bound(node)) return {node, index_of(step, value).value_or(0), false};
  if (value == domains_.lower(node)) return at_most(node, value);
  second_half_ = at_most(node, value);
  return at_least(node, value);
}

/// A bounds variable cannot lose an inner value alone, so it first keeps those below.
Decision PlannedOrder::exclude(const Step& step, Value value) const {
  const Node node = step.variable->node;
  if (!domains_.is_bound(node)) return {node, index_of(step, value).value_or(0), true};
  return value == domains_.lower(node) ? at_least(node, value + 1) : at_most(node, value - 1);
}

Decision PlannedOrder::keep_up_to(const Step& step, Value value) const {
  const Node node = step.variable->node;
  if (domains_.is_bound(node)) return at_most(node, value);
  const std::span<const Value> values = model_.image().values_of(*step.variable);
  return {node, std::ranges::upper_bound(values, value) - values.begin(), true, true};
}

Value PlannedOrder::nearest_to_mean(const Step& step) const {
  const Node node = step.variable->node;
  if (domains_.is_bound(node)) return std::midpoint(domains_.lower(node), domains_.upper(node));
  const std::span<const Value> values = model_.image().values_of(*step.variable);
  Value nearest = values[domains_.first_value(node)];
  const Int128 twice_mean = Int128{nearest} + values[domains_.last_value(node)];
  const auto distance = [&](Int128 value) {
    return std::max(2 * value - twice_mean, twice_mean - 2 * value);
  };
  domains_.for_each_value(node, [&](uint32_t index) {
    if (distance(values[index]) < distance(nearest)) nearest = values[index];
  });
  return nearest;
}

/// Nothing if the values have no gap. A bounds variable knows only the gaps of its declaration.
std::optional<Value> PlannedOrder::end_of_first_run(const Step& step) const {
  const Node node = step.variable->node;
  Value end = value_at(step, 0);
  if (domains_.is_bound(node)) {
    const auto declared = model_.image().declared(*step.variable);
    const auto run = std::ranges::lower_bound(declared, end, {}, &format::Interval::high);
    end = run != declared.end() ? run->high : INT64_MAX;
  } else {
    const std::span<const Value> values = model_.image().values_of(*step.variable);
    domains_.for_each_value(
        node, [&](uint32_t index) { end += values[index] > end && values[index] - 1 == end ? 1 : 0; });
  }
  return end < value_at(step, domains_.width(node) - 1) ? std::optional(end) : std::nullopt;
}

}  // namespace becc::rt
