// The ways of searching that take turns on a model with primitives.
#pragma once

#include <cstddef>
#include <cstdint>

namespace becc::rt {

struct BranchingStrategy {
  enum class Variables {
    kAdaptive,       // as on tables
    kActive,         // activity alone, however multiword the domain
    kDeclaration,    // the order of the source, which its author often meant
    kEarliest,       // the least lower bound, as a schedule is built
    kWeightedDegree  // of the declared variables
  };
  enum class Values { kSaved, kSmallest, kLargest, kRandom };

  Variables variables = Variables::kAdaptive;
  Values values = Values::kSaved;
  bool follows_the_plan = false;
};

/// No one branching strategy suits all models, and the wrong one can cost any factor. So they take turns, in
/// ever longer time slices, and share what they learn. Work is counted in events, never by a clock, so runs
/// are repeatable.
class StrategyRotation {
 public:
  /// Unless `enabled`, the first time slice never ends. A plan gets a time slice before each round, and one
  /// within it.
  StrategyRotation(bool enabled, bool has_plan);

  [[nodiscard]] const BranchingStrategy& current() const { return current_; }
  void add_work(uint64_t events) { work_ += events; }
  [[nodiscard]] bool slice_is_over() const { return work_ >= slice_end_; }
  void next_slice();

 private:
  BranchingStrategy current_;
  bool has_plan_;
  size_t slices_ = 0;
  uint64_t work_ = 0;
  uint64_t slice_end_ = UINT64_MAX;
};

}  // namespace becc::rt
