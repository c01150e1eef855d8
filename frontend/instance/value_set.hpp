// Sets of integers, such as declared domains.
#pragma once

#include <compare>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "frontend/text/integers.hpp"

namespace becc {

/// A set of integers as sorted, separated intervals, so that `0..1000000000` costs nothing.
class ValueSet {
 public:
  ValueSet() = default;
  /// The intervals may come in any order and overlap.
  explicit ValueSet(std::vector<Interval> intervals);
  static ValueSet of(std::vector<Value> values);
  static ValueSet range(Value low, Value high) { return ValueSet(std::vector<Interval>{{low, high}}); }

  [[nodiscard]] const std::vector<Interval>& intervals() const { return intervals_; }
  [[nodiscard]] bool empty() const { return intervals_.empty(); }
  [[nodiscard]] Value min() const { return intervals_.front().low; }
  [[nodiscard]] Value max() const { return intervals_.back().high; }
  [[nodiscard]] uint64_t size() const;
  [[nodiscard]] bool contains(Value value) const;
  [[nodiscard]] ValueSet complement() const;
  [[nodiscard]] ValueSet intersect(const ValueSet& other) const;
  /// Refuses a set beyond the limit on domain sizes.
  void require_listable() const;
  /// Every member, ascending, if it is listable.
  [[nodiscard]] std::vector<Value> values() const;
  /// In XCSP3 notation: `1 4..7`.
  [[nodiscard]] std::string text() const;

  auto operator<=>(const ValueSet&) const = default;

 private:
  std::vector<Interval> intervals_;
};

using SharedValueSet = std::shared_ptr<const ValueSet>;

}  // namespace becc
