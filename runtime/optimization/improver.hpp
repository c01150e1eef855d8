// A search that wants no solution worse than the incumbent.
#pragma once

#include "runtime/optimization/cost_sum.hpp"
#include "runtime/optimization/incumbent.hpp"
#include "runtime/search/search.hpp"

namespace becc::rt {

/// What all the searches of one optimisation share.
struct Contest {
  const Model& model;
  Goal goal;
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

/// The premises and the ceiling are facts at its root, and not assumptions, so clauses need not mention them.
/// That spoils it for any other question.
class Improver {
 public:
  enum class Wants { kBetter, kNoWorse };

  /// `model` is the contest's, or extends it. `should_stop` is asked at every node.
  Improver(Contest& contest, const Model& model, const SolverOptions& options,
           std::function<bool()> should_stop, Wants wants);

  /// Takes in the incumbent, and reports the floor that the root shows. False if nothing is left to do.
  bool catch_up();
  /// After `catch_up`: searches for a solution of at most that score, for about that much work. If there is
  /// none, that becomes a fact.
  Search::End probe(Wide score, uint64_t work);
  /// After `catch_up`: for that many failures, or for about that much work.
  Search::End search_briefly(const Decisions& assumptions, uint64_t fails);
  Search::End search_under(const Decisions& assumptions, uint64_t work);
  /// After `catch_up`: searches under as many of those decisions as propagation accepts, for that many
  /// failures. An exhausted search shows nothing about the whole problem.
  Search::End explore(const Decisions& wishes, uint64_t fails);

  [[nodiscard]] const Incumbent::Standing& standing() const { return standing_; }
  [[nodiscard]] Search& search() { return search_; }
  [[nodiscard]] const Search& search() const { return search_; }

 private:
  Search::End run(const Decisions& assumptions, const std::function<bool()>& is_spent);

  Contest& contest_;
  std::function<bool()> should_stop_;
  Wants wants_;
  Search search_;
  Incumbent::Standing standing_{Incumbent::kUnbounded, -Incumbent::kUnbounded};
  uint64_t version_ = 0;
};

}  // namespace becc::rt
