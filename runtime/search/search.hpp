// The search tree of one thread.
#pragma once

#include <functional>
#include <memory>

#include "becc/becc.hpp"
#include "runtime/file/model.hpp"
#include "runtime/learning/conflict_analysis.hpp"
#include "runtime/learning/exchange.hpp"
#include "runtime/learning/learning_policy.hpp"
#include "runtime/primitives/primitives.hpp"
#include "runtime/search/planned_order.hpp"
#include "runtime/search/projection.hpp"
#include "runtime/search/restart_policy.hpp"
#include "runtime/search/statistics.hpp"
#include "runtime/search/table_propagation.hpp"
#include "runtime/search/value_order.hpp"
#include "runtime/search/variable_order.hpp"

namespace becc::rt {

/// One thread's search: it maintains arc consistency, with binary branching on the decidable nodes. The
/// branch is an explicit stack with a level per assumption and then one per decision, so depth costs no call
/// stack.
///
/// A failure is met in one of two ways, which mix freely. Backtracking refutes the last decision. Learning
/// adds a clause and jumps back, but never over a refutation, since that is the only record of a finished
/// subtree. Every clause follows from the problem alone, so clauses outlive assumptions and do not disturb
/// counting.
class Search {
 public:
  enum class End { kExhausted, kEnough, kStopped };

  struct Hooks {
    std::function<bool()> on_solution;  // false has seen enough, and leaves the solution in the domains
    std::function<bool()> should_stop;  // asked at every node
    std::function<void(std::span<const Literal>)> on_clause = {};
    std::function<Decision()> suggest = {};  // goes before search's own choice, unless its node is kNone
    const Projection* projection = nullptr;  // only one solution is visited for each of its assignments
  };

  /// `exchange` and `stop` may be null. Once `stop` is met, `run` ends as stopped, and the other calls that
  /// propagate may throw `Stopped`. The next call must then be `run`, `establish` or `add_clause`.
  Search(const Model& model, const SolverOptions& options, ClauseExchange* exchange,
         StopCondition* stop = nullptr);

  /// Visits each solution once. The levels of assumptions that start like the last call's are kept.
  End run(const Decisions& assumptions, const Hooks& hooks);
  /// Only propagates. False if that refutes the assumptions.
  bool establish(const Decisions& assumptions);
  /// After a run that was exhausted: some of its assumptions that cannot hold together.
  Decisions small_core();
  /// After `establish`: one more assumption, unless it holds already or propagation refutes it.
  void try_to_assume(const Decision& decision);
  /// One of those decisions must hold, from now on. If there are several, they must be on bounds.
  void add_clause(const Decisions& options);
  /// What search would decide next; its node is kNone at a solution.
  Decision next_decision();
  /// For a caller that chooses its own tree, after `establish`: opens a level and propagates. On a failure it
  /// learns, and undoes that level alone.
  bool descend(const Decision& decision);
  void ascend();

  [[nodiscard]] const Domains& domains() const { return domains_; }
  [[nodiscard]] const ClauseDatabase& clauses() const { return clauses_; }
  [[nodiscard]] const Primitives* primitives() const { return primitives_.get(); }
  [[nodiscard]] ValueOrder& values() { return values_; }
  [[nodiscard]] const Decisions& assumptions() const { return assumptions_; }
  [[nodiscard]] bool learns() const { return policy_.learns(); }
  /// The share of the tree that is refuted, if all the values of a variable weigh the same, summed over
  /// restarts.
  [[nodiscard]] double progress() const;
  [[nodiscard]] const SearchStatistics& statistics() const { return statistics_; }
  /// A measure of its time that is the same in every run: the changes so far, and the cost of analysis.
  [[nodiscard]] uint64_t work() const { return undone_work_ + trail_work() + analysis_.ticks() / 4; }

 private:
  [[nodiscard]] uint64_t trail_work() const {
    return domains_.event_count() + domains_.saved_block_count() / 4;
  }
  void add_own_clauses(const Image& image);
  bool propagate();
  bool reach_fixpoint();
  bool assume_the_rest();
  Decisions core_by_propagation();
  void open_level(Decision decision);
  void decide(Decision decision);
  void backtrack(size_t level);

  Decision choose(const Hooks& hooks);
  void learn_in_place();
  bool recover(const Hooks& hooks);
  bool learn(LearningPolicy::Conflict& conflict, const Hooks& hooks);
  void switch_mode();
  void adopt_strategy();
  [[nodiscard]] uint32_t deepest_refutation() const { return refutations_.empty() ? 0 : refutations_.back(); }
  [[nodiscard]] bool is_refutation(size_t level) const {
    return std::ranges::binary_search(refutations_, level);
  }
  bool refute_last_decision();
  void project_branch(const Projection& projection);

  bool restart(const Hooks& hooks);
  bool add_nogoods(const Decisions& branch, std::span<const uint32_t> refutations, const Hooks& hooks);
  void publish(std::span<const Literal> clause, uint32_t lbd, const Hooks& hooks);

  bool keeps_nogoods_;
  WorkMeter meter_;
  Domains domains_;
  std::unique_ptr<Propagator> propagator_;
  std::unique_ptr<Primitives> primitives_;  // null if there are only tables
  ClauseDatabase clauses_;
  ConflictAnalysis analysis_;
  LearningPolicy policy_;
  std::unique_ptr<VariableOrder> order_;
  std::shared_ptr<const SearchPlan> plan_;
  std::optional<PlannedOrder> planned_;
  bool follows_the_plan_ = false;
  ValueOrder values_;
  StrategyRotation strategies_;
  RestartPolicy restarts_;
  ClauseExchange* exchange_;
  size_t exchange_position_ = 0;

  Decisions assumptions_;
  Decisions branch_;
  std::vector<uint32_t> refutations_;  // the levels, from 1, whose opposite subtree is finished
  bool refuted_;                       // no solution, whatever is assumed
  bool just_decided_ = false;
  uint32_t unasserted_ = kNone;  // the clause of the last failed descent
  uint64_t undone_work_ = 0;
  double past_progress_ = 0;
  SearchStatistics statistics_;
};

}  // namespace becc::rt
