// When learning is worth its cost.
#pragma once

#include <cstdint>

#include "becc/becc.hpp"

namespace becc::rt {

/// Decides whether conflicts are analysed.
///
/// A clause of LBD g, learned at depth d, ignores about d - g decisions, each of which could have doubled
/// the work. Learning goes on while that gain beats its cost, which goes by the causes that analysis meets
/// for each event; otherwise it pauses until the last trial is a small share of the run.
class LearningPolicy {
 public:
  struct Conflict {
    uint64_t work;    // since the last one
    uint64_t events;  // at its level
    uint64_t causes;  // that its analysis met
    uint32_t ignored_decisions;
  };

  /// Primitives propagate weakly, and leave clauses much more to add than the decisions that they ignore. So
  /// with them it pauses only while enumerating, where backjumps are short, and only if clauses gain next to
  /// nothing.
  explicit LearningPolicy(const SolverOptions& options, bool has_primitives = false);

  [[nodiscard]] bool learns() const { return learning_ || (adapts_ && !may_pause()); }
  void set_enumerating(bool enumerating) { enumerating_ = enumerating; }
  void record(const Conflict& conflict);

 private:
  [[nodiscard]] bool may_pause() const { return !has_primitives_ || enumerating_; }
  [[nodiscard]] bool pays() const;

  bool has_primitives_;
  bool adapts_;
  bool learning_;
  bool enumerating_ = false;
  // Sums over the trial, in which older windows count less.
  double conflicts_ = 0;
  double work_ = 0;
  double events_ = 0;
  double causes_ = 0;
  double ignored_decisions_ = 0;
  double pause_ = 0;         // work that is left of it
  double trial_length_ = 1;  // in windows; each trial is longer than the last
};

}  // namespace becc::rt
