// What assumptions leave of each variable, without any propagation.
#pragma once

#include <algorithm>
#include <vector>

#include "runtime/file/image.hpp"
#include "runtime/state/decision.hpp"

namespace becc::rt {

/// A position is the index of an enumerated variable's value, or the value of a bounds variable.
class Filter {
 public:
  explicit Filter(size_t nodes) : slots_(nodes, kNone) {}

  void apply(const Decision& decision, const Image& image);
  void exclude(Node node, int64_t position);

  /// Of the positions from `low` to `high`.
  [[nodiscard]] uint64_t count(Node node, int64_t low, int64_t high) const {
    if (slots_[node] == kNone) return static_cast<uint64_t>(high - low) + 1;
    uint64_t total = 0;
    for_each_run(node, low, high,
                 [&](int64_t first, int64_t last) { total += static_cast<uint64_t>(last - first) + 1; });
    return total;
  }
  /// The allowed position with that rank among them, from 0.
  [[nodiscard]] int64_t nth(Node node, int64_t low, int64_t high, uint64_t rank) const;
  /// Calls `visit(first, last)` for each stretch of allowed positions among them, ascending.
  template <class Visit>
  void for_each_run(Node node, int64_t low, int64_t high, const Visit& visit) const {
    if (slots_[node] == kNone) return visit(low, high);
    const Allowed& allowed = allowed_[slots_[node]];
    low = std::max(low, allowed.low);
    high = std::min(high, allowed.high);
    for (auto gap = std::ranges::lower_bound(allowed.gaps, low); gap != allowed.gaps.end() && *gap <= high;
         low = *gap++ + 1) {
      if (low < *gap) visit(low, *gap - 1);
    }
    if (low <= high) visit(low, high);
  }

 private:
  struct Allowed {
    int64_t low = INT64_MIN;
    int64_t high = INT64_MAX;
    std::vector<int64_t> gaps;  // ascending
  };

  Allowed& allowed_of(Node node);

  std::vector<uint32_t> slots_;  // per node; kNone if all is allowed
  std::vector<Allowed> allowed_;
};

}  // namespace becc::rt
