// What ends a question early.
#pragma once

#include <atomic>
#include <chrono>

namespace becc::rt {

/// Leaves a propagation or a conflict analysis unfinished. The search can be used again: it resumes the
/// propagation, or undoes its level.
struct Stopped {};

/// All the threads of a question share one.
class StopCondition {
 public:
  /// A question begins. It has that many seconds, or with 0 any time.
  void start(double seconds) {
    start_ = Clock::now();
    seconds_ = seconds;
    finished_ = false;
  }
  /// The work that is still running has become needless, or has passed a limit.
  void finish() { finished_ = true; }
  /// Unlike `finish`, it outlasts `start`. Safe in a signal handler.
  void interrupt() noexcept { interrupted_ = true; }
  void cancel_interrupt() noexcept { interrupted_ = false; }

  /// Finishes if the time is up.
  void read_clock() {
    if (seconds_ > 0 && std::chrono::duration<double>(Clock::now() - start_).count() >= seconds_) finish();
  }
  [[nodiscard]] bool is_finished() const { return finished_; }
  [[nodiscard]] bool is_met() const {
    return finished_.load(std::memory_order_relaxed) || interrupted_.load(std::memory_order_relaxed);
  }

 private:
  using Clock = std::chrono::steady_clock;

  Clock::time_point start_;
  double seconds_ = 0;
  std::atomic<bool> finished_ = false;
  std::atomic<bool> interrupted_ = false;
};

}  // namespace becc::rt
