// How a long loop of the compiler learns that it must stop.
#pragma once

#include <atomic>
#include <utility>

namespace becc {

struct CompilingStopped {};

/// While it lives, `heed_stop` on this thread watches the flag, which may be null. So every loop can ask,
/// without the options being passed down to each reader and helper.
class StopScope {
 public:
  explicit StopScope(const std::atomic<bool>* stop) : outer_(std::exchange(watched, stop)) {}
  StopScope(const StopScope&) = delete;
  StopScope& operator=(const StopScope&) = delete;
  ~StopScope() { watched = outer_; }

  static bool is_stopped() { return watched != nullptr && watched->load(std::memory_order_relaxed); }

 private:
  static inline thread_local const std::atomic<bool>* watched = nullptr;

  const std::atomic<bool>* outer_;
};

/// Cheap enough to call for each constraint, table or round.
inline void heed_stop() {
  if (StopScope::is_stopped()) throw CompilingStopped();
}

}  // namespace becc
