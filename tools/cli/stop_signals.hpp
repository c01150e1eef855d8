// Ending a run with an answer when time is up.
#pragma once

#include <optional>
#include <string>

#include "becc/becc.hpp"

namespace becc::cli {

/// From now on SIGINT, SIGTERM, SIGXCPU and the time-out end the run with an answer. If there is no solver to
/// interrupt yet, or the run has not ended by itself within a second, the handler prints what is due and
/// exits.
void catch_stop_signals(std::optional<double> timeout_seconds);

bool stop_was_signalled();

/// What the handler prints if it has to exit. One call at a time, for this and the next.
void note_last_words(std::string text);
/// For CSV: the row that it prints. From the first call on, the last words go to standard error.
void note_last_row(std::string row);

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
