// Workers: the ways of getting on with a question that interleave on one thread.
#pragma once

#include <functional>
#include <span>

#include "runtime/workers/scheduler.hpp"

namespace becc::rt {

struct Worker {
  Share share;
  /// Goes on for about that much work.
  std::function<Progress(uint64_t)> advance;
};

/// `goes_on` is asked before each turn.
inline void interleave(std::span<const Worker> workers, Scheduler scheduler,
                       const std::function<bool()>& goes_on) {
  for (const Worker& worker : workers) scheduler.add(worker.share);
  while (goes_on()) {
    const Scheduler::Turn turn = scheduler.next();
    scheduler.record(workers[turn.client].advance(turn.work));
  }
}

}  // namespace becc::rt
