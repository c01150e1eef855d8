#include "runtime/search/planned_order.hpp"

#include <algorithm>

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

void PlannedOrder::backtracked() {
  while (passed_.back().first > domains_.level()) passed_.pop_back();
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

Decision PlannedOrder::choose() {
  size_t first = passed_.back().second;
  while (first < steps_.size() && !is_open(steps_[first])) ++first;
  if (passed_.back().first < domains_.level()) passed_.emplace_back(domains_.level(), first);
  passed_.back().second = first;
  if (first == steps_.size()) return {kNone, 0, false};
  const Step* best = &steps_[first];
  if (best->phase->variable_choice != SearchPhase::Variables::kInOrder) {
    std::pair<double, double> least = rank_of(*best);
    for (const Step& step : std::span(steps_).subspan(first + 1)) {
      if (step.phase != best->phase) break;
      if (!is_open(step)) continue;
      if (const auto rank = rank_of(step); rank < least) std::tie(least, best) = std::pair(rank, &step);
    }
  }
  return domains_.is_bound(best->variable->node) ? on_range(*best) : on_listed(*best);
}

/// A set has no decision for its lower half. Its least value leads to the same solutions first.
Decision PlannedOrder::on_listed(const Step& step) {
  using enum SearchPhase::Values;
  const Node node = step.variable->node;
  const uint32_t size = domains_.size(node);
  if (step.start) return {node, index_of(step, *step.start).value_or(0), false};
  switch (step.phase->value_choice) {
    case kGreatest: return {node, domains_.last_value(node), false};
    case kUpperHalf: return {node, domains_.nth_value(node, size / 2), false, true};
    case kMedian: return {node, domains_.nth_value(node, (size - 1) / 2), false};
    case kRandom: return {node, domains_.nth_value(node, static_cast<uint32_t>(random_() % size)), false};
    case kMiddle: {
      const std::span<const Value> values = model_.image().values_of(*step.variable);
      const Wide twice_middle = Wide{value_at(step, 0)} + value_at(step, size - 1);
      const auto distance = [&](uint32_t index) {
        return std::max(2 * Wide{values[index]} - twice_middle, twice_middle - 2 * Wide{values[index]});
      };
      uint32_t nearest = domains_.first_value(node);
      domains_.for_each_value(
          node, [&](uint32_t index) { nearest = distance(index) < distance(nearest) ? index : nearest; });
      return {node, nearest, false};
    }
    default: return {node, domains_.first_value(node), false};
  }
}

/// A range has no decision for an inner value, so it is first cut there.
Decision PlannedOrder::on_range(const Step& step) {
  using enum SearchPhase::Values;
  const Node node = step.variable->node;
  const Value low = domains_.lower(node);
  const Value middle = value_at(step, (domains_.width(node) - 1) / 2);
  if (step.start) return *step.start == low ? at_most(node, low) : at_least(node, *step.start);
  switch (step.phase->value_choice) {
    case kLeast: return at_most(node, low);
    case kGreatest: return at_least(node, domains_.upper(node));
    case kUpperHalf: return at_least(node, middle + 1);
    case kRandom: return random_() % 2 == 0 ? at_most(node, middle) : at_least(node, middle + 1);
    default: return at_most(node, middle);
  }
}

}  // namespace becc::rt
