// Search with the linear relaxation, as a worker beside the search for one solution.
#pragma once

#include "runtime/search/lp_guide.hpp"
#include "runtime/search/search.hpp"
#include "runtime/workers/scheduler.hpp"

namespace becc::rt {

/// The relaxation refutes by counting what clauses could only refute case by case.
class LpWorker {
 public:
  LpWorker(const Model& model, const SolverOptions& options, StopCondition* stop)
      : search_(model, LpGuide::options_for(options), nullptr, stop) {}

  /// May throw `Stopped`.
  Progress advance(uint64_t work, const std::function<bool()>& should_stop);
  /// `kStopped` until it has an answer. A solution is in its domains.
  [[nodiscard]] Search::End end() const { return end_; }
  [[nodiscard]] const Search& search() const { return search_; }

 private:
  Search search_;
  std::optional<LpGuide> guide_;
  bool has_started_ = false;
  Search::End end_ = Search::End::kStopped;
};

}  // namespace becc::rt
