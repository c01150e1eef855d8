// The one unit of work, in which all time is shared out and on which limits are polled.
#pragma once

#include <cstdint>

#include "runtime/parameters/parameters.hpp"
#include "runtime/state/stop_condition.hpp"

namespace becc::rt {

/// Each hot loop of one search charges its steps here, at the rates `params.work_*`. The total is the same in
/// every run with the same seed.
class WorkMeter {
 public:
  /// Without a condition it never stops anything.
  explicit WorkMeter(StopCondition* stop = nullptr) : stop_(stop) {}

  void add(uint64_t work) { work_ += work; }
  /// Also polls, and so may throw `Stopped`: the caller's state must be whole.
  void charge(uint64_t work) {
    work_ += work;
    if (work_ >= next_poll_) [[unlikely]]
      poll();
  }
  /// The same for one run of a propagator.
  void charge_run(uint64_t work) {
    charge(work);
    ++runs_;
  }

  [[nodiscard]] uint64_t work() const { return work_; }
  [[nodiscard]] uint64_t runs() const { return runs_; }

 private:
  [[gnu::noinline]] void poll() {
    next_poll_ = work_ + params.work_per_poll;
    if (stop_ == nullptr) return;
    stop_->read_clock();
    if (stop_->is_met()) throw Stopped();
  }

  StopCondition* stop_;
  uint64_t work_ = 0;
  uint64_t next_poll_ = params.work_per_poll;
  uint64_t runs_ = 0;
};

}  // namespace becc::rt
