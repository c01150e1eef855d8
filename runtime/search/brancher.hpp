// The brancher: what search decides next.
#pragma once

#include "runtime/learning/conflict_analysis.hpp"
#include "runtime/search/planned_order.hpp"
#include "runtime/search/value_order.hpp"
#include "runtime/search/variable_order.hpp"
#include "runtime/state/work_meter.hpp"
#include "runtime/workers/scheduler.hpp"

namespace becc::rt {

/// No one branching strategy suits all models with primitives, and the wrong one can cost any factor. So the
/// search annotations and the solver's own strategies take turns, at restarts, and share what they learn.
class Brancher {
 public:
  Brancher(const Model& model, const Domains& domains, const SolverOptions& options, WorkMeter& meter);

  /// Its node is kNone at a solution.
  Decision choose();

  void on_propagated(const Decision& decision, bool consistent) {
    variables_->on_propagated(decision, consistent);
  }
  void on_conflict() { variables_->on_conflict(); }
  /// Before the backjump to that level. Only the work that it undoes counts against a strategy's turn, so
  /// that a long descent which gets somewhere is not cut short.
  void on_backjump(const LearnedClause& clause, uint32_t level, uint64_t undone_work);
  void before_backtrack(uint32_t level);
  [[nodiscard]] bool wants_restart() const { return spent_ >= strategy_turn_.work; }
  void on_restart();
  /// It searches as a SAT solver would.
  [[nodiscard]] bool is_propositional() const { return is_propositional_; }
  [[nodiscard]] bool is_focused() const { return is_focused_; }
  /// Trail reuse (van der Tak, Ramos and Heule, JSAT 2011): how many levels a restart would only make again.
  size_t levels_to_reuse(const Decisions& branch, size_t assumptions);
  /// Without learning a change of strategy would lose too much, so the turns wait.
  void set_learning(bool learns);

  [[nodiscard]] ValueOrder& values() { return values_; }

 private:
  void add_strategies();
  void adopt_strategy();

  const Domains& domains_;
  WorkMeter& meter_;
  std::shared_ptr<const SearchPlan> plan_;
  std::unique_ptr<VariableOrder> variables_;
  std::optional<PlannedOrder> planned_;
  ValueOrder values_;
  bool is_propositional_ = false;
  bool learns_ = true;
  int64_t abandoned_analyses_ = 0;  // less the finished ones, in this turn
  bool has_activities_ = true;      // VSIDS means nothing if most analyses give up
  bool follows_the_plan_ = false;
  bool is_focused_ = false;

  std::vector<BranchingStrategy> strategies_;
  Scheduler strategy_scheduler_;
  Scheduler::Turn strategy_turn_{0, UINT64_MAX};
  uint64_t spent_ = 0;
  // The two orders of values that have no phase.
  Scheduler value_scheduler_;
  Scheduler::Turn value_turn_{};
  uint64_t value_turn_start_ = 0;
};

}  // namespace becc::rt
