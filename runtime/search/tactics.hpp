// The ways of searching that take turns on a model with primitives.
#pragma once

#include <cstddef>
#include <cstdint>

namespace becc::rt {

struct Tactic {
  enum class Variables {
    kAdaptive,       // as on tables
    kActive,         // activity alone, however wide the domain
    kDeclaration,    // the order of the source, which its author often meant
    kEarliest,       // the least lower bound, as a schedule is built
    kWeightedDegree  // of the declared variables
  };
  enum class Values { kSaved, kSmallest, kLargest, kRandom };

  Variables variables = Variables::kAdaptive;
  Values values = Values::kSaved;
  bool follows_the_plan = false;
};

/// No one tactic suits all models, and the wrong one can cost any factor. So they take turns, in ever longer
/// spells, and share what they learn. Work is counted in events, never by a clock, so runs are repeatable.
class Tactics {
 public:
  /// Unless `enabled`, the first spell never ends. A plan gets a spell before each round, and one within it.
  Tactics(bool enabled, bool has_plan);

  [[nodiscard]] const Tactic& current() const { return current_; }
  void add_work(uint64_t events) { work_ += events; }
  [[nodiscard]] bool spell_is_over() const { return work_ >= spell_end_; }
  void next_spell();

 private:
  Tactic current_;
  bool has_plan_;
  size_t spells_ = 0;
  uint64_t work_ = 0;
  uint64_t spell_end_ = UINT64_MAX;
};

}  // namespace becc::rt
