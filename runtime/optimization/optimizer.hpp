// One thread's workers for an optimum.
#pragma once

#include "runtime/optimization/core_guided_search.hpp"
#include "runtime/optimization/feasibility_jump.hpp"
#include "runtime/optimization/lns.hpp"
#include "runtime/optimization/lp_search.hpp"
#include "runtime/optimization/roles.hpp"
#include "runtime/workers/worker.hpp"

namespace becc::rt {

/// Who is at work on this thread, for the log.
struct Finder {
  static thread_local Finder current;

  const char* worker;
  unsigned thread;
};

/// Branch and bound, feasibility jump, LNS, core-guided search, objective probing and branch and cut
/// interleave, and all but the first get more time while they pay.
class Optimizer {
 public:
  /// The thread's role says which it leans towards. `should_stop` gets the statistics so far.
  Optimizer(SharedState& shared, const SolverOptions& options, unsigned thread,
            std::function<bool(const SearchStatistics&)> should_stop);

  /// Until the incumbent is over, or `should_stop`.
  void run();
  [[nodiscard]] SearchStatistics statistics() const;

 private:
  [[nodiscard]] std::vector<Worker> workers();
  void offer_a_schedule();
  Progress branch_and_bound(uint64_t work);
  ObjectiveSearch& local();
  Progress jump(uint64_t work);
  Progress search_neighbourhoods(uint64_t work);
  Progress search_cores(uint64_t work);
  Progress branch_and_cut(uint64_t work);
  Progress probe_from_below(uint64_t work);

  SharedState& shared_;
  SolverOptions options_;
  unsigned thread_;
  Role role_;
  std::function<bool()> should_stop_;
  ObjectiveSearch complete_;  // for branch and bound, and probing
  // Made when first needed.
  std::unique_ptr<ObjectiveSearch> local_;  // for LNS and feasibility jump
  std::unique_ptr<FeasibilityJump> feasibility_jump_;
  std::unique_ptr<Lns> lns_;
  std::unique_ptr<CoreGuidedSearch> core_guided_search_;
  std::unique_ptr<LpSearch> lp_search_;
  SearchStatistics dispatching_;
  uint64_t jump_work_ = 0;
  Int128 step_down_ = 0;
};

}  // namespace becc::rt
