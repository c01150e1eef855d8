// The limits on time, nodes and failures.
#pragma once

#include "becc/becc.hpp"
#include "runtime/state/stop_condition.hpp"

namespace becc::rt {

/// Turns a limit that is reached into the stop that all threads see.
class LimitWatch {
 public:
  explicit LimitWatch(StopCondition& stop) : stop_(stop) {}

  void set(const Limits& limits) { limits_ = limits; }
  /// The time counts from now.
  void start() { stop_.start(limits_.seconds); }
  [[nodiscard]] bool limits_search() const { return limits_.nodes > 0 || limits_.fails > 0; }
  [[nodiscard]] StopCondition& stop() { return stop_; }

  /// For a thread that has made that many nodes and failures. `polls` is its own.
  bool should_stop(uint64_t nodes, uint64_t fails, uint32_t& polls) {
    constexpr uint32_t kPollsPerClockReading = 8;
    if ((limits_.nodes > 0 && nodes >= limits_.nodes) || (limits_.fails > 0 && fails >= limits_.fails))
      stop_.finish();
    if (++polls % kPollsPerClockReading == 0) stop_.read_clock();
    return stop_.is_met();
  }

 private:
  StopCondition& stop_;
  Limits limits_;
};

}  // namespace becc::rt
