// Branching on the relaxation's solution, by pseudo-costs (Bénichou et al., 1971; Achterberg, Koch and
// Martin, 2005).
#pragma once

#include "runtime/relaxation/relaxation.hpp"

namespace becc::rt {

/// A column's pseudo-cost is the mean rise of the objective for each unit by which a branch moved it.
class PseudoCosts {
 public:
  PseudoCosts(const Relaxation& relaxation, const Views& views)
      : relaxation_(relaxation), views_(views), costs_(relaxation.columns().size()) {}

  /// At a fixpoint: on the best fractional column. If there is none, it fixes a column to its value. The node
  /// is kNone if the relaxation has nothing to say.
  Decision choose(uint32_t level, uint64_t fails, WorkMeter& meter);

 private:
  struct Mean {
    double total = 0;
    double count = 0;
  };
  struct Branch {
    uint32_t column = kNone;
    bool is_up = false;
    double distance = 0;
    double goal_before = 0;
    uint32_t level = 0;
    uint64_t fails = 0;
  };

  void learn_from_last_branch(uint32_t level, uint64_t fails);
  [[nodiscard]] double estimate(uint32_t column, bool is_up) const;
  [[nodiscard]] uint32_t best_fractional_column() const;
  Decision fix_next_column();

  const Relaxation& relaxation_;
  const Views& views_;
  std::vector<std::array<Mean, 2>> costs_;  // down and up
  std::array<Mean, 2> overall_;
  Branch last_;
  uint32_t next_to_fix_ = 0;
};

}  // namespace becc::rt
