// Puts the linear relaxation into an engine, and branches by it.
#pragma once

#include "runtime/relaxation/pseudo_costs.hpp"
#include "runtime/search/engine.hpp"

namespace becc::rt {

class LpGuide {
 public:
  /// The engine must be at a fixpoint at its root, and must not propagate after this is gone. `objective` is
  /// kNone, or a view to minimise.
  LpGuide(Engine& engine, ViewId objective);

  /// For the search that will have it. A restart costs the simplex many iterations, so there are no quick
  /// ones.
  static SolverOptions options_for(SolverOptions options);

  /// For `Search::Hooks::suggest`.
  Decision suggest() {
    return pseudo_costs_.choose(engine_.domains().level(), engine_.statistics().fails, engine_.meter());
  }
  /// At the root: that each column which is an integer in the relaxation's solution keeps its value. With a
  /// solution, only those on which the two agree.
  [[nodiscard]] Decisions agreement(const std::vector<int64_t>* solution) const;

  /// Of the scheduler. It grows with the part of all conflicts that only the relaxation has seen.
  [[nodiscard]] double earned_share() const;
  [[nodiscard]] Relaxation& relaxation() { return relaxation_; }

 private:
  Engine& engine_;
  Relaxation relaxation_;
  PseudoCosts pseudo_costs_;
};

}  // namespace becc::rt
