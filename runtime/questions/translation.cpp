#include "runtime/questions/translation.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

namespace becc::rt {
namespace {

/// All that is asked of a variable without a node.
struct AllowedValues {
  ValueRange within{INT64_MIN, INT64_MAX};
  std::set<Value> excluded;

  void restrict_to(Value low, Value high) {
    within = {std::max(within.low, low), std::min(within.high, high)};
  }
};

std::optional<Value> first_allowed(std::span<const format::Interval> domain, const AllowedValues& assumed,
                                   bool ascends) {
  for (size_t index = 0; index < domain.size(); ++index) {
    const format::Interval& interval = domain[ascends ? index : domain.size() - 1 - index];
    Value low = std::max(interval.low, assumed.within.low);
    Value high = std::min(interval.high, assumed.within.high);
    Value& value = ascends ? low : high;
    while (assumed.excluded.contains(value) && low < high) value += ascends ? 1 : -1;
    if (low <= high && !assumed.excluded.contains(value)) return value;
  }
  return std::nullopt;
}

/// False if that leaves the variable no value.
bool append_between(const Image& image, const format::Variable& variable, Value low, Value high,
                    Decisions& decisions) {
  const Node node = variable.node;
  if (image.is_bound(node)) {
    const format::Interval range = image.declared_bounds(node);
    if (std::max(low, range.low) > std::min(high, range.high)) return false;
    if (low > range.low) decisions.push_back(at_least(node, low));
    if (high < range.high) decisions.push_back(at_most(node, high));
    return true;
  }
  const std::span<const Value> values = image.values_of(variable);
  const int64_t first = std::ranges::lower_bound(values, low) - values.begin();
  const int64_t end = std::ranges::upper_bound(values, high) - values.begin();
  if (end == first + 1) decisions.push_back({node, first, false});
  if (end > first + 1 && first > 0) decisions.push_back({node, first, false, true});
  if (end > first + 1 && end < std::ssize(values)) decisions.push_back({node, end, true, true});
  return first < end;
}

void append_exclusion(const Image& image, const format::Variable& variable, Value value, Translated& result) {
  if (image.is_bound(variable.node)) {
    const format::Interval range = image.declared_bounds(variable.node);
    if (range.low <= value && value <= range.high) result.exclusions.push_back({variable.node, value});
    return;
  }
  const std::span<const Value> values = image.values_of(variable);
  const auto found = std::ranges::lower_bound(values, value);
  if (found != values.end() && *found == value)
    result.decisions.push_back({variable.node, found - values.begin(), true});
}

/// From the last clause to the first, each that is violated makes its first literal true.
void extend_to_eliminated_variables(std::span<const uint32_t> clauses, std::vector<Value>& values) {
  bool holds = false;
  for (size_t place = clauses.size(); place-- > 0;) {
    if (const uint32_t literal = clauses[place]; literal != kNone) {
      holds |= values[literal / 2] == literal % 2;
    } else if (!std::exchange(holds, false)) {
      values[clauses[place + 1] / 2] = clauses[place + 1] % 2;
    }
  }
}

}  // namespace

std::optional<Translated> translate(const Image& image, const Subproblem& assumed) {
  Translated result;
  for (const format::Variable& variable : image.variables)
    result.values.push_back(image.declared(variable).front().low);
  std::map<size_t, AllowedValues> without_node;
  bool possible = true;
  const auto restrict_to = [&](size_t number, Value low, Value high) {
    if (image.variables[number].node == kNone) return without_node[number].restrict_to(low, high);
    possible &= append_between(image, image.variables[number], low, high, result.decisions);
  };
  for (const auto& [number, low, high] : assumed.restrictions) restrict_to(number, low, high);
  for (const auto& [number, value, equal] : assumed.assumptions) {
    if (equal) {
      restrict_to(number, value, value);
    } else if (image.variables[number].node == kNone) {
      without_node[number].excluded.insert(value);
    } else {
      append_exclusion(image, image.variables[number], value, result);
    }
  }
  for (const auto& [number, own] : without_node) {
    const std::optional<Value> value = first_allowed(image.declared(image.variables[number]), own, true);
    if (!value) return std::nullopt;
    result.values[number] = *value;
  }
  return possible ? std::optional(std::move(result)) : std::nullopt;
}

std::optional<Value> extreme_allowed(const Image& image, const Subproblem& assumed,
                                     const Objective& objective) {
  AllowedValues own;
  for (const auto& [number, low, high] : assumed.restrictions) {
    if (number == objective.variable) own.restrict_to(low, high);
  }
  for (const auto& [number, value, equal] : assumed.assumptions) {
    if (number == objective.variable && equal) own.restrict_to(value, value);
    if (number == objective.variable && !equal) own.excluded.insert(value);
  }
  return first_allowed(image.declared(image.variables[objective.variable]), own,
                       objective.sense == Sense::kMinimize);
}

Decisions decisions_near(const Image& image, std::span<const Value> values) {
  Decisions decisions;
  for (size_t number = 0; number < values.size(); ++number) {
    if (image.variables[number].node != kNone)
      append_between(image, image.variables[number], values[number], values[number], decisions);
  }
  return decisions;
}

Value value_of(const Image& image, const Domains& domains, const format::Variable& variable) {
  return domains.is_bound(variable.node) ? domains.lower(variable.node)
                                         : image.values_of(variable)[domains.first_value(variable.node)];
}

void read_solution(const Image& image, const Domains& domains, std::vector<Value>& values) {
  for (size_t number = 0; number < values.size(); ++number) {
    if (image.variables[number].node != kNone)
      values[number] = value_of(image, domains, image.variables[number]);
  }
  extend_to_eliminated_variables(image.extension, values);
}

void append_assumption(const Image& image, size_t variable, const Decision& decision, Subproblem& assumed) {
  const format::Variable& record = image.variables[variable];
  const bool mirrored = decision.node != record.node;
  const Value value =
      image.is_bound(record.node) ? decision.value : image.values_of(record)[decision.index()];
  if (!decision.at_least) return assumed.assumptions.push_back({variable, value, !decision.negated});
  const Value upper_half = mirrored ? 1 - value : value;
  const auto declared = image.declared(record);
  assumed.restrictions.push_back(decision.negated == mirrored
                                     ? Restriction{variable, upper_half, declared.back().high}
                                     : Restriction{variable, declared.front().low, upper_half - 1});
}

}  // namespace becc::rt
