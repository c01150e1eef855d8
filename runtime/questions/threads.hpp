// Running on several threads.
#pragma once

#include <functional>

#include "runtime/state/stop_condition.hpp"

namespace becc::rt {

/// Calls `work(0)` on this thread, and the other numbers on new ones. An exception finishes `stop`, and is
/// passed on unless it is `Stopped`.
void run_on_threads(size_t threads, StopCondition& stop, const std::function<void(size_t)>& work);

}  // namespace becc::rt
