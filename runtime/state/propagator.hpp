// The interface between search and propagation.
#pragma once

#include "runtime/state/domains.hpp"
#include "runtime/state/work_meter.hpp"

namespace becc::rt {

/// In place of an event's index: the arc is not waiting for a revision.
constexpr uint32_t kIdle = kNone - 1;

/// All that search knows of propagation. A propagator learns of changes from the domains' events, and gives
/// each of its own removals an edge as the reason.
class Propagator {
 public:
  Propagator() = default;
  Propagator(const Propagator&) = delete;
  Propagator& operator=(const Propagator&) = delete;
  virtual ~Propagator() = default;

  /// Runs to the fixpoint. False on a wipe-out, which is then the last event. After `Stopped`, the next call
  /// goes on where this one ended.
  virtual bool propagate(WorkMeter& meter) = 0;
  /// Events have been undone. What they left waiting is dropped.
  virtual void backtracked() = 0;
};

}  // namespace becc::rt
