// One thread's strategies for an optimum, and their turns.
#pragma once

#include "runtime/optimization/core_search.hpp"
#include "runtime/optimization/jumper.hpp"
#include "runtime/optimization/wanderer.hpp"

namespace becc::rt {

/// Turns are measured in a search's own work, so one thread's run is the same for a seed.
class Optimizer {
 public:
  static constexpr uint64_t kFirstTurn = 200'000;

  /// Even threads lean towards the proof, and odd ones towards better solutions. `should_stop` gets the
  /// statistics so far.
  Optimizer(Contest& contest, const SolverOptions& options, unsigned thread,
            std::function<bool(const Counters&)> should_stop);

  /// Until the incumbent is over, or `should_stop`.
  void run(uint64_t first_turn = kFirstTurn);
  [[nodiscard]] Counters statistics() const;

 private:
  void descend(uint64_t work);
  void jump(uint64_t work);
  /// These return whether they found a better solution, or a higher floor.
  bool ascend(uint64_t work);
  bool relax(uint64_t work);
  bool wander(uint64_t work);

  Contest& contest_;
  SolverOptions options_;
  unsigned thread_;
  std::function<bool()> should_stop_;
  Improver prover_;
  // Made when first needed.
  std::unique_ptr<Jumper> jumper_;
  std::unique_ptr<Wanderer> wanderer_;
  std::unique_ptr<CoreSearch> core_search_;
  Wide step_down_ = 0;
  Wide step_up_ = 0;
};

}  // namespace becc::rt
