// One thread's strategies for an optimum, and their turns.
#pragma once

#include "runtime/optimization/core_guided_search.hpp"
#include "runtime/optimization/feasibility_jump.hpp"
#include "runtime/optimization/lns.hpp"

namespace becc::rt {

/// Turns are measured in a search's own work, so one thread's run is the same for a seed.
class Optimizer {
 public:
  static constexpr uint64_t kFirstTurn = 200'000;

  /// Even threads lean towards the proof, and odd ones towards better solutions. `should_stop` gets the
  /// statistics so far.
  Optimizer(SharedState& shared, const SolverOptions& options, unsigned thread,
            std::function<bool(const SearchStatistics&)> should_stop);

  /// Until the incumbent is over, or `should_stop`.
  void run(uint64_t first_turn = kFirstTurn);
  [[nodiscard]] SearchStatistics statistics() const;

 private:
  void branch_and_bound(uint64_t work);
  void jump(uint64_t work);
  /// These return whether they found a better solution, or a higher lower bound.
  bool probe_from_below(uint64_t work);
  bool search_cores(uint64_t work);
  bool search_neighbourhoods(uint64_t work);

  SharedState& shared_;
  SolverOptions options_;
  unsigned thread_;
  std::function<bool()> should_stop_;
  ObjectiveSearch complete_;
  // Made when first needed.
  std::unique_ptr<FeasibilityJump> feasibility_jump_;
  std::unique_ptr<Lns> lns_;
  std::unique_ptr<CoreGuidedSearch> core_guided_search_;
  Int128 step_down_ = 0;
  Int128 step_up_ = 0;
};

}  // namespace becc::rt
