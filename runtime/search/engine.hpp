// The propagation engine of one search: its domains, propagators and clauses, and the branch of decisions.
#pragma once

#include <functional>
#include <memory>

#include "becc/becc.hpp"
#include "runtime/file/model.hpp"
#include "runtime/learning/conflict_analysis.hpp"
#include "runtime/learning/learning_policy.hpp"
#include "runtime/primitives/primitives.hpp"
#include "runtime/search/auditor.hpp"
#include "runtime/search/statistics.hpp"
#include "runtime/state/propagator.hpp"

namespace becc::rt {

/// It makes no choice of its own. The branch has a level per assumption and then one per decision. Every
/// learned clause follows from the problem and the premises alone, so clauses outlive assumptions and do not
/// disturb counting.
class Engine {
 public:
  /// For an owner that keeps something per level.
  class Listener {
   public:
    /// The levels above that one are about to be undone.
    virtual void before_backtrack(uint32_t level) = 0;

   protected:
    ~Listener() = default;
  };

  /// `stop` and `listener` may be null. Once `stop` is met, the calls that propagate or analyse may throw
  /// `Stopped`. The next call must then be `establish` or `add_premise`.
  Engine(const Model& model, const SolverOptions& options, StopCondition* stop, Listener* listener = nullptr);

  /// Before anything else. Local search knows nothing of symmetry, so its results would seldom pass.
  void allow_symmetric_solutions();

  /// Propagates the assumptions, and returns false if that refutes them. The levels of those that start like
  /// the last call's are kept.
  bool establish(const Decisions& assumptions);
  /// The same after a backjump into the assumptions. On a failure it leaves the last level that held.
  bool assume_the_rest();
  /// After `establish`: assumes each in turn, unless it holds already or propagation refutes it. False if
  /// `should_stop` came first.
  bool try_to_assume(const Decisions& decisions, const std::function<bool()>& should_stop);

  void open_level(Decision decision);
  /// The same, counted as a node of the search.
  void decide(Decision decision);
  /// To the fixpoint. False on a wipe-out, which is then the last event.
  bool propagate();
  void backtrack(size_t level);

  /// At a wipe-out: counts the failure, and learns from it. Null while learning is off, or if no level above
  /// `min_level` has a part in it.
  const LearnedClause* analyze_conflict(uint32_t min_level);
  /// After the backjump. Returns its number, for `ClauseDatabase::assert_first`.
  uint32_t add_learned(const LearnedClause& clause);
  /// At a wipe-out, whose level it undoes: the decisions that cause it.
  Decisions analyze_final_conflict();

  /// These go back to the root. One of those decisions must hold from now on; if there are several, they must
  /// be on bounds variables. A premise may cut solutions off, and a consequence may not.
  void add_premise(const Decisions& clause);
  void add_consequence(const Decisions& clause);
  /// At the root: a consequence that may be deleted again.
  void add_redundant(std::vector<Literal> clause, uint32_t lbd);

  /// Null unless the checks are on.
  [[nodiscard]] Auditor* auditor() { return auditor_.get(); }
  [[nodiscard]] const Model& model() const { return model_; }
  [[nodiscard]] const Domains& domains() const { return domains_; }
  [[nodiscard]] Primitives* primitives() { return primitives_.get(); }
  [[nodiscard]] const Primitives* primitives() const { return primitives_.get(); }
  [[nodiscard]] ClauseDatabase& clauses() { return clauses_; }
  [[nodiscard]] const ClauseDatabase& clauses() const { return clauses_; }
  [[nodiscard]] const Decisions& assumptions() const { return assumptions_; }
  [[nodiscard]] const Decisions& branch() const { return branch_; }
  /// There is no solution, whatever is assumed.
  [[nodiscard]] bool is_refuted() const { return refuted_; }
  [[nodiscard]] LearningPolicy& learning() { return learning_; }
  [[nodiscard]] bool learns() const { return learning_.learns(); }
  [[nodiscard]] WorkMeter& meter() { return meter_; }
  [[nodiscard]] uint64_t work() const { return meter_.work(); }
  /// Estimates the work that the levels above that one took, from their share of all events so far.
  [[nodiscard]] uint64_t work_above(uint32_t level) const;
  [[nodiscard]] SearchStatistics& statistics() { return statistics_; }
  [[nodiscard]] const SearchStatistics& statistics() const { return statistics_; }

 private:
  void add_own_clauses(const Image& image);
  void add_pinned(std::vector<Literal> clause);
  [[nodiscard]] std::vector<Literal> literals_of(const Decisions& clause) const;
  bool reach_fixpoint();

  const Model& model_;
  Listener* listener_;
  WorkMeter meter_;
  Domains domains_;
  std::unique_ptr<Propagator> tables_;
  std::unique_ptr<Primitives> primitives_;  // null if there are only tables
  ClauseDatabase clauses_;
  ConflictAnalysis analysis_;
  LearningPolicy learning_;

  Decisions assumptions_;
  Decisions branch_;
  bool refuted_;
  uint64_t undone_events_ = 0;
  uint64_t work_at_last_conflict_ = 0;
  SearchStatistics statistics_;
  std::unique_ptr<Auditor> auditor_;  // null unless the checks are on
};

/// About the work of building a search on that file.
uint64_t set_up_work(const Image& image);

}  // namespace becc::rt
