// Ending a run with an answer when time is up.
#pragma once

#include <optional>

#include "becc/becc.hpp"
#include "tools/cli/last_words.hpp"

namespace becc::cli {

/// From now on SIGINT, SIGTERM, SIGXCPU and the time-out end the run with an answer. If there is no solver to
/// interrupt yet, or the run has not ended by itself within a second, the handler prints the last words and
/// exits.
void catch_stop_signals(std::optional<double> timeout_seconds);

bool stop_was_signalled();

/// While one lives, a forced exit waits a little, so as not to cut a document in the middle of an item.
class UninterruptedOutput {
 public:
  UninterruptedOutput();
  UninterruptedOutput(const UninterruptedOutput&) = delete;
  UninterruptedOutput& operator=(const UninterruptedOutput&) = delete;
  ~UninterruptedOutput();
};

/// Sends those signals to a solver while it lives.
class InterruptOnSignal {
 public:
  explicit InterruptOnSignal(Solver& solver);
  InterruptOnSignal(const InterruptOnSignal&) = delete;
  InterruptOnSignal& operator=(const InterruptOnSignal&) = delete;
  ~InterruptOnSignal();
};

}  // namespace becc::cli
