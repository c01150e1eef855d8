// Conflict-driven search with restarts.
#pragma once

#include <functional>

#include "runtime/learning/exchange.hpp"
#include "runtime/search/brancher.hpp"
#include "runtime/search/engine.hpp"
#include "runtime/search/projection.hpp"
#include "runtime/search/refutations.hpp"
#include "runtime/search/restart_policy.hpp"

namespace becc::rt {

/// Binary branching that maintains the engine's fixpoint. A failure is met in one of two ways, which mix
/// freely. Backtracking refutes the last decision. Learning adds a clause and jumps back, but never over a
/// refutation.
class Search final : Engine::Listener {
 public:
  enum class End { kExhausted, kEnough, kStopped };

  struct Hooks {
    std::function<bool()> on_solution;  // false has seen enough, and leaves the solution in the domains
    std::function<bool()> should_stop;  // asked at every node

    std::function<Decision()> suggest = {};  // goes before search's own choice, unless its node is kNone
    const Projection* projection = nullptr;  // only one solution is visited for each of its assignments
  };

  /// `exchange` and `stop` may be null. Once `stop` is met, a run ends as stopped.
  Search(const Model& model, const SolverOptions& options, ClauseExchange* exchange,
         StopCondition* stop = nullptr);

  /// Visits each solution once.
  End run(const Decisions& assumptions, const Hooks& hooks);
  /// Goes on with a run that `should_stop` has ended. Nothing may have used the engine since.
  End resume(const Hooks& hooks);

  [[nodiscard]] Engine& engine() { return engine_; }
  [[nodiscard]] const Engine& engine() const { return engine_; }
  [[nodiscard]] Brancher& brancher() { return brancher_; }
  [[nodiscard]] const Domains& domains() const { return engine_.domains(); }
  [[nodiscard]] const SearchStatistics& statistics() const { return engine_.statistics(); }
  [[nodiscard]] uint64_t work() const { return engine_.work(); }
  /// The share of the tree that is finished, summed over restarts.
  [[nodiscard]] double progress() const { return past_progress_ + refutations_.finished_share(engine_); }

 private:
  void before_backtrack(uint32_t level) override;
  bool propagate();
  Decision choose(const Hooks& hooks);
  // These three return false if the whole tree is finished.
  bool recover();
  bool refute_last_decision();
  bool restart();
  void share_root_domains();
  [[nodiscard]] bool is_quick_restart_due() const;
  void restart_with_trail_reuse();
  void backjump(const LearnedClause& clause);
  void follow_learning_policy();
  [[nodiscard]] bool is_restart_due() const;
  [[nodiscard]] size_t depth() const { return engine_.branch().size() - engine_.assumptions().size(); }

  Engine engine_;
  Brancher brancher_;
  Refutations refutations_;
  RestartPolicy restarts_;
  bool keeps_nogoods_;
  ClauseExchange* exchange_;
  size_t exchange_position_ = 0;

  uint32_t shared_events_ = kNone;  // of the root

  bool learns_;
  bool just_decided_ = false;
  bool has_passed_a_solution_ = false;
  double past_progress_ = 0;
};

}  // namespace becc::rt
