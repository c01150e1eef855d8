// How a long loop learns that it must stop.
#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>

namespace becc::rt {

/// Leaves a propagation or a conflict analysis unfinished. The search can be used again: it resumes the
/// propagation, or undoes its level.
struct Stopped {};

/// What ends a question early. All its threads share one.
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

/// Each loop of one search that can run long charges its work here, in units of a few nanoseconds.
class WorkMeter {
 public:
  /// Without a condition it never stops anything.
  explicit WorkMeter(StopCondition* stop = nullptr) : stop_(stop) {}

  /// May throw `Stopped`, so the caller's state must be whole.
  void charge(uint64_t work) {
    if ((since_poll_ += work) >= kWorkPerPoll) [[unlikely]]
      poll();
  }
  /// The same for one run of a propagator.
  void charge_run(uint64_t work) {
    charge(work);
    ++runs_;
  }
  [[nodiscard]] uint64_t runs() const { return runs_; }

 private:
  static constexpr uint64_t kWorkPerPoll = 8192;

  [[gnu::noinline]] void poll() {
    since_poll_ = 0;
    if (stop_ == nullptr) return;
    stop_->read_clock();
    if (stop_->is_met()) throw Stopped();
  }

  StopCondition* stop_;
  uint64_t since_poll_ = 0;
  uint64_t runs_ = 0;
};

}  // namespace becc::rt
