#pragma once

#include <optional>

#include "becc/becc.hpp"

namespace becc::cli {

/// From now on SIGINT, SIGTERM, SIGXCPU and the time-out end the run with an answer. Before there is a solver
/// to interrupt, the handler itself prints `s UNKNOWN` and exits.
void catch_stop_signals(std::optional<double> timeout_seconds);

/// Whether one has come.
bool stop_was_signalled();

/// Sends those signals to a solver while it lives. Afterwards they are ignored, as the answer is on its way.
class InterruptOnSignal {
 public:
  explicit InterruptOnSignal(Solver& solver);
  InterruptOnSignal(const InterruptOnSignal&) = delete;
  InterruptOnSignal& operator=(const InterruptOnSignal&) = delete;
  ~InterruptOnSignal();
};

}  // namespace becc::cli
