// Feasibility jump as a worker beside the search for one solution.
#pragma once

#include "runtime/optimization/feasibility_jump.hpp"
#include "runtime/search/search.hpp"
#include "runtime/workers/scheduler.hpp"

namespace becc::rt {

/// It checks and completes each result with a search of its own, so that the main search keeps its branch.
class JumpWorker {
 public:
  JumpWorker(const Model& model, const SolverOptions& options, StopCondition* stop)
      : search_(model, options, nullptr, stop), seed_(options.seed) {
    search_.engine().allow_symmetric_solutions();
  }

  /// May throw `Stopped`.
  Progress advance(uint64_t work, const std::function<bool()>& should_stop);
  /// Null until it has one.
  [[nodiscard]] const Domains* solution() const { return has_solution_ ? &search_.domains() : nullptr; }
  [[nodiscard]] SearchStatistics statistics() const;

 private:
  Search search_;
  uint64_t seed_;
  std::optional<FeasibilityJump> jump_;
  bool has_solution_ = false;
};

}  // namespace becc::rt
