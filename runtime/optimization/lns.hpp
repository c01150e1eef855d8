// Large neighbourhood search, or LNS (Shaw, CP 1998).
#pragma once

#include "runtime/optimization/neighbourhoods.hpp"
#include "runtime/optimization/objective_search.hpp"

namespace becc::rt {

/// Its search is not that of branch and bound, so that its local clauses and activities do not blur the
/// proof. Between its tries for a better solution it moves to others that are as good, and so crosses
/// plateaus.
class Lns {
 public:
  Lns(SharedState& shared, const SolverOptions& options, ObjectiveSearch& search);

  /// There must be an incumbent solution. It pays if it finds a better one.
  Progress advance(uint64_t work);

 private:
  Search::End try_to_improve();
  Decisions next_neighbourhood();
  uint64_t next_fail_limit();
  void move_sideways();

  SharedState& shared_;
  ObjectiveSearch& search_;
  Neighbourhoods neighbourhoods_;
  std::optional<RestartPlan> restarts_;
  uint64_t runs_ = 0;
  std::mt19937_64 random_;
  NodeValues current_;
  Int128 current_objective_ = Incumbent::kUnbounded;
};

}  // namespace becc::rt
