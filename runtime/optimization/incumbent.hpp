// The best solution so far, which all threads share.
#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <mutex>

#include "runtime/optimization/objective_view.hpp"

namespace becc::rt {

/// Per original and auxiliary node: an index, or the value of a bounds variable.
using NodeValues = std::vector<int64_t>;

NodeValues values_of_solution(const Domains& domains, uint32_t variable_nodes);

class Incumbent {
 public:
  struct ObjectiveBounds {
    Int128 upper;  // only objectives below this are wanted: the best so far, or else the caller's limit
    Int128 lower;  // no solution has a lower objective
    std::shared_ptr<const NodeValues> best = {};
  };
  /// Gets the new bounds, and the domains if it comes from a solution. One call at a time. Returns whether
  /// to go on.
  using Listener = std::function<bool(const ObjectiveBounds&, const Domains*)>;

  static constexpr Int128 kUnbounded = Int128{1} << 100;

  Incumbent(Int128 upper, uint32_t variable_nodes, Listener listener)
      : bounds_{upper, -kUnbounded}, variable_nodes_(variable_nodes), listener_(std::move(listener)) {}

  [[nodiscard]] ObjectiveBounds objective_bounds() const;
  /// Changes with each better solution.
  [[nodiscard]] uint64_t version() const { return version_.load(std::memory_order_relaxed); }
  /// Nothing better exists, or the listener has had enough.
  [[nodiscard]] bool is_over() const { return over_.load(std::memory_order_relaxed); }

  /// The domains hold a solution with that objective.
  void offer(Int128 objective, const Domains& domains);
  /// No solution has a lower objective than that, unless it is the upper bound or more.
  void set_lower_bound(Int128 lower);

 private:
  void announce(const Domains* solution);

  mutable std::mutex mutex_;
  ObjectiveBounds bounds_;
  uint32_t variable_nodes_;
  Listener listener_;
  std::atomic<uint64_t> version_ = 0;
  std::atomic<bool> over_ = false;
};

}  // namespace becc::rt
