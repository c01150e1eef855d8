// Large neighbourhood search (Shaw, CP 1998).
#pragma once

#include "runtime/optimization/improver.hpp"
#include "runtime/optimization/neighbourhoods.hpp"

namespace becc::rt {

/// It has a search of its own, so that its local clauses and activities do not blur the proof. Between its
/// tries for a better solution it moves to others that are as good, and so crosses plateaus.
class Wanderer {
 public:
  Wanderer(Contest& contest, const SolverOptions& options, std::function<bool()> should_stop);

  /// There must be an incumbent solution. Returns whether it found a better one.
  bool wander(uint64_t work);
  [[nodiscard]] const Counters& statistics() const { return improver_.search().statistics(); }

 private:
  Search::End try_to_improve();
  uint64_t next_fail_limit();
  void step_aside();

  Contest& contest_;
  Improver improver_;
  Neighbourhoods neighbourhoods_;
  std::optional<RestartPlan> restarts_;
  uint64_t runs_ = 0;
  std::mt19937_64 random_;
  NodeValues current_;
  Wide current_score_ = Incumbent::kUnbounded;
};

}  // namespace becc::rt
