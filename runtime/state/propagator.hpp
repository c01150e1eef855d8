// The interface between search and propagation.
#pragma once

#include "runtime/state/domains.hpp"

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

  /// Runs to the fixpoint. False on a wipe-out, which is then the last event.
  virtual bool propagate() = 0;
  /// Events have been undone.
  virtual void backtracked() = 0;
};

}  // namespace becc::rt
