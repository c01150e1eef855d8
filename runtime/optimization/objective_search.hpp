// A search that wants no solution worse than the incumbent.
#pragma once

#include "runtime/optimization/cost_sum.hpp"
#include "runtime/optimization/incumbent.hpp"
#include "runtime/search/search.hpp"

namespace becc::rt {

/// What all the searches of one optimisation share.
struct SharedState {
  const Model& model;
  ObjectiveView objective_view;
  Strategies strategies;
  /// Clauses that stand for the user's assumptions.
  std::vector<Decisions> premises;
  /// The solution to start from, which may be none.
  Decisions start;
  ValueCosts costs;
  std::optional<CostSum> sum;
  Incumbent& incumbent;
  StopCondition* stop = nullptr;
  ClauseExchange exchange = {};
};

/// The premises and the upper bound are facts at its root, and not assumptions, so clauses need not mention
/// them. That spoils it for any other question.
class ObjectiveSearch {
 public:
  /// The second is for local search, and also takes the solutions that symmetry breaking rules out.
  enum class Wants { kBetter, kNoWorse };

  /// `model` is the shared state's, or extends it. `should_stop` is asked at every node.
  ObjectiveSearch(SharedState& shared, const Model& model, const SolverOptions& options,
                  std::function<bool()> should_stop, Wants wants);

  /// Takes in the incumbent, and reports the lower bound that the root shows. False if nothing is left to do.
  bool catch_up();
  /// At the root.
  void report_lower_bound(Int128 lower);
  /// After `catch_up`: searches for a solution of at most that objective, for about that much work. If there
  /// is none, that becomes a fact.
  Search::End probe(Int128 objective, uint64_t work);
  /// The same for any better solution. But it ends at the next restart too, and unless that has come or there
  /// is a new incumbent, it `can_go_on`: the next call needs no `catch_up`, and keeps the branch.
  Search::End search_until_restart(uint64_t work);
  [[nodiscard]] bool can_go_on() const {
    return is_suspended_ && shared_.incumbent.version() == version_ && !shared_.incumbent.is_over() &&
           !should_stop_();
  }
  /// After `catch_up`: one `probe` above the lower bound, by a step that grows with each refutation.
  Search::End probe_from_below(uint64_t work);
  /// After `catch_up`: for that many failures, or for about that much work.
  Search::End search_briefly(const Decisions& assumptions, uint64_t fails);
  Search::End search_under(const Decisions& assumptions, uint64_t work);
  /// After `catch_up`: searches under as many of those decisions as propagation accepts, for that many
  /// failures. An exhausted search shows nothing about the whole problem.
  Search::End explore(const Decisions& assumptions, uint64_t fails);

  /// Null, or asked before search makes its own choice.
  void follow(std::function<Decision()> suggest) { suggest_ = std::move(suggest); }

  [[nodiscard]] const Incumbent::ObjectiveBounds& objective_bounds() const { return bounds_; }
  [[nodiscard]] Search& search() { return search_; }
  [[nodiscard]] const Search& search() const { return search_; }

 private:
  Search::End run(const Decisions& assumptions, const std::function<bool()>& is_spent);

  SharedState& shared_;
  std::function<bool()> should_stop_;
  std::function<Decision()> suggest_;
  Wants wants_;
  Search search_;
  Incumbent::ObjectiveBounds bounds_{Incumbent::kUnbounded, -Incumbent::kUnbounded};
  uint64_t version_ = 0;
  Int128 step_up_ = 0;
  bool is_suspended_ = false;
};

}  // namespace becc::rt
