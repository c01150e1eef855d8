// When learning is worth its cost.
#pragma once

#include <cstdint>

#include "becc/becc.hpp"

namespace becc::rt {

/// Decides whether conflicts are analysed. It reads counters, never a clock, so runs are repeatable.
///
/// A clause of LBD g, learned at level d, ignores about d - g decisions, each of which could have doubled
/// the work. Learning goes on while that gain beats its cost over plain propagation; otherwise it pauses
/// until the last trial is a small share of the run.
class LearningPolicy {
 public:
  struct Conflict {
    uint64_t events;  // at its level: the cost of propagation
    uint32_t level;
    uint64_t analysis_ticks = 0;
    uint32_t lbd = 0;
  };

  /// If `eager`, any gain will do, whatever it costs. That suits primitives, whose weak propagation leaves
  /// clauses much more to add than the levels that they skip.
  explicit LearningPolicy(const SolverOptions& options, bool eager = false);

  [[nodiscard]] bool learns() const { return learning_; }
  /// Returns whether `learns` changed.
  bool record(const Conflict& conflict);

 private:
  [[nodiscard]] bool pays() const;

  bool eager_;
  bool adapts_;
  bool learning_;
  // Sums over the trial, in which older windows count less.
  double conflicts_ = 0;
  double events_ = 0;
  double ticks_ = 0;
  double levels_skipped_ = 0;
  double pause_ = 0;     // events left
  double patience_ = 1;  // each trial is longer than the last
};

}  // namespace becc::rt
