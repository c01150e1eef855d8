// The best solution so far, which all threads share.
#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <mutex>

#include "runtime/optimization/goal.hpp"

namespace becc::rt {

/// Per original and auxiliary node: an index, or the value of a range.
using NodeValues = std::vector<int64_t>;

NodeValues values_of_solution(const Domains& domains, uint32_t variable_nodes);

class Incumbent {
 public:
  struct Standing {
    Wide ceiling;  // only scores below this are wanted: the best so far, or else the caller's limit
    Wide floor;    // no solution scores less
    std::shared_ptr<const NodeValues> best = {};
  };
  /// Gets the new standing, and the domains if it comes from a solution. One call at a time. Returns whether
  /// to go on.
  using Listener = std::function<bool(const Standing&, const Domains*)>;

  static constexpr Wide kUnbounded = Wide{1} << 100;

  Incumbent(Wide ceiling, uint32_t variable_nodes, Listener listener)
      : standing_{ceiling, -kUnbounded}, variable_nodes_(variable_nodes), listener_(std::move(listener)) {}

  [[nodiscard]] Standing standing() const;
  /// Changes with each better solution.
  [[nodiscard]] uint64_t version() const { return version_.load(std::memory_order_relaxed); }
  /// Nothing better exists, or the listener has had enough.
  [[nodiscard]] bool is_over() const { return over_.load(std::memory_order_relaxed); }

  /// The domains hold a solution with that score.
  void offer(Wide score, const Domains& domains);
  /// No solution scores less than that, unless it is the ceiling or more.
  void raise_floor(Wide floor);

 private:
  void announce(const Domains* solution);

  mutable std::mutex mutex_;
  Standing standing_;
  uint32_t variable_nodes_;
  Listener listener_;
  std::atomic<uint64_t> version_ = 0;
  std::atomic<bool> over_ = false;
};

}  // namespace becc::rt
