#include "frontend/instance/value_set.hpp"

#include <algorithm>

#include "frontend/text/error.hpp"
#include "frontend/text/limits.hpp"

namespace becc {

ValueSet::ValueSet(std::vector<Interval> intervals) {
  std::sort(intervals.begin(), intervals.end());
  for (const Interval next : intervals) {
    if (next.low > next.high) continue;
    if (!empty() && next.low - 1 <= max()) {
      intervals_.back().high = std::max(max(), next.high);
    } else {
      intervals_.push_back(next);
    }
  }
}

ValueSet ValueSet::of(std::vector<Value> values) {
  if (!std::is_sorted(values.begin(), values.end())) std::sort(values.begin(), values.end());
  ValueSet set;
  for (const Value value : values) {
    if (!set.empty() && value - 1 <= set.max()) {
      set.intervals_.back().high = value;
    } else {
      set.intervals_.push_back({value, value});
    }
  }
  return set;
}

uint64_t ValueSet::size() const {
  uint64_t total = 0;
  for (const auto [low, high] : intervals_) {
    total += static_cast<uint64_t>(high) - static_cast<uint64_t>(low) + 1;
  }
  return total;
}

bool ValueSet::contains(Value value) const {
  const auto found = std::partition_point(intervals_.begin(), intervals_.end(),
                                          [&](const Interval& interval) { return interval.high < value; });
  return found != intervals_.end() && found->low <= value;
}

ValueSet ValueSet::complement() const {
  ValueSet gaps;
  Value next = kMinValue;
  for (const auto [low, high] : intervals_) {
    if (low > next) gaps.intervals_.push_back({next, low - 1});
    if (high == kMaxValue) return gaps;
    next = high + 1;
  }
  gaps.intervals_.push_back({next, kMaxValue});
  return gaps;
}

ValueSet ValueSet::intersect(const ValueSet& other) const {
  ValueSet common;
  auto mine = intervals_.begin();
  auto theirs = other.intervals_.begin();
  while (mine != intervals_.end() && theirs != other.intervals_.end()) {
    const Interval overlap{std::max(mine->low, theirs->low), std::min(mine->high, theirs->high)};
    if (overlap.low <= overlap.high) common.intervals_.push_back(overlap);
    ++(mine->high < theirs->high ? mine : theirs);
  }
  return common;
}

void ValueSet::require_listable() const {
  if (size() > limits::kDomainSize) {
    unsupported("a domain of " + std::to_string(size()) + " values is too large (the limit is " +
                std::to_string(limits::kDomainSize) + ")");
  }
}

std::vector<Value> ValueSet::values() const {
  require_listable();
  std::vector<Value> values;
  values.reserve(size());
  for (const auto [low, high] : intervals_) {
    for (Value offset = 0; offset <= high - low; ++offset) values.push_back(low + offset);
  }
  return values;
}

std::string ValueSet::text() const {
  std::string text;
  for (const auto [low, high] : intervals_) {
    text += (text.empty() ? "" : " ") + std::to_string(low);
    if (high > low) text += ".." + std::to_string(high);
  }
  return text;
}

}  // namespace becc
