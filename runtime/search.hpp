#pragma once

#include <functional>
#include <memory>

#include "becc/becc.hpp"
#include "runtime/analysis.hpp"
#include "runtime/clauses.hpp"
#include "runtime/learning_policy.hpp"
#include "runtime/model.hpp"
#include "runtime/propagator.hpp"
#include "runtime/restarts.hpp"
#include "runtime/value_order.hpp"
#include "runtime/variable_order.hpp"

namespace becc::rt {

/// Maintains arc consistency, with binary branching on the original variables. The branch is an explicit
/// stack with one level per decision, so depth costs no call stack.
class Search {
 public:
  enum class End { kExhausted, kEnough, kStopped };

  struct Hooks {
    std::function<bool()> on_solution;  // false has seen enough
    std::function<bool()> should_stop;  // asked at every node
  };

  Search(const Model& model, const SolverOptions& options);

  /// Visits each solution once.
  End run(const Hooks& hooks);

  [[nodiscard]] const Domains& domains() const { return domains_; }
  [[nodiscard]] const Statistics& statistics() const { return statistics_; }

 private:
  bool propagate();
  bool branch();
  void apply(Decision decision);
  bool recover();
  bool learn(LearningPolicy::Conflict& conflict);
  void switch_mode();
  [[nodiscard]] uint32_t deepest_refutation() const;
  bool refute_last_decision();
  void backtrack(uint32_t level);
  [[nodiscard]] bool restart_is_due() const;
  bool restart();

  SolverOptions options_;
  Domains domains_;
  std::unique_ptr<Propagator> propagator_;
  Clauses clauses_;
  Analysis analysis_;
  LearningPolicy policy_;
  std::unique_ptr<VariableOrder> order_;
  std::vector<Decision> branch_;
  ScratchSet scratch_;
  ValueOrder values_;
  RestartSchedule schedule_;

  bool refuted_;            // no solution at all
  bool found_any_ = false;  // in this run
  bool just_decided_ = false;
  Statistics statistics_;
};

}  // namespace becc::rt
