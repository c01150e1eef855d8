// Branch and cut: a search whose engine has the linear relaxation.
#pragma once

#include "runtime/optimization/objective_search.hpp"
#include "runtime/search/lp_guide.hpp"
#include "runtime/workers/scheduler.hpp"

namespace becc::rt {

/// It first tightens the root by cuts. Then its runs take turns: branching by pseudo-costs, the usual
/// branching, and the neighbourhood that the relaxation's solution suggests. A run ends with a restart, and
/// may span many calls.
class LpSearch {
 public:
  /// With `from_below` it only refutes objectives, from the lower bound up.
  LpSearch(SharedState& shared, const SolverOptions& options, std::function<bool()> should_stop,
           bool from_below);

  /// It asks for the share that the relaxation has earned.
  Progress advance(uint64_t work);
  [[nodiscard]] const SearchStatistics& statistics() const { return search_.search().statistics(); }

 private:
  Search::End start_run(uint64_t work);
  Search::End search_neighbourhood(uint64_t work);
  [[nodiscard]] double wanted_share() const;

  SharedState& shared_;
  ObjectiveSearch search_;
  bool from_below_;
  std::optional<LpGuide> guide_;
  uint64_t runs_ = 0;
  double bonus_ = 1;        // for a recent solution or bound
  Int128 first_lower_ = 0;  // the bound without the relaxation
  Int128 own_lower_ = 0;    // and with it, at the root
  Decisions last_neighbourhood_;
};

}  // namespace becc::rt
