#include "runtime/search/search.hpp"

#include <algorithm>
#include <utility>

namespace becc::rt {

Search::Search(const Model& model, const SolverOptions& options, ClauseExchange* exchange,
               StopCondition* stop)
    : engine_(model, options, stop, this),
      brancher_(model, engine_.domains(), options, engine_.meter()),
      restarts_(options, !model.image().is_led_by_tables()),
      keeps_nogoods_(!options.paper),
      exchange_(exchange),
      learns_(engine_.learns()) {
  brancher_.set_learning(learns_);
  if (brancher_.is_propositional()) engine_.clauses().scale_limit(params.deletion_propositional_scale);
}

Search::End Search::run(const Decisions& assumptions, const Hooks& hooks) try {
  has_passed_a_solution_ = false;
  engine_.learning().set_enumerating(false);
  follow_learning_policy();
  return engine_.establish(assumptions) ? resume(hooks) : End::kExhausted;
} catch (const Stopped&) {
  return End::kStopped;
}

Search::End Search::resume(const Hooks& hooks) try {
  for (bool open = true; open;) {
    if (hooks.should_stop()) return End::kStopped;
    if (engine_.branch().size() <= engine_.assumptions().size() && !engine_.assume_the_rest()) break;
    if (!propagate()) {
      open = recover();
    } else if (is_restart_due()) {
      open = restart();
    } else if (is_quick_restart_due()) {
      restart_with_trail_reuse();
    } else if (const Decision decision = choose(hooks); decision.node != kNone) {
      engine_.decide(decision);
      just_decided_ = true;
    } else {
      if (!hooks.on_solution()) return End::kEnough;
      has_passed_a_solution_ = true;
      engine_.learning().set_enumerating(true);
      if (hooks.projection != nullptr) hooks.projection->project_branch(engine_, refutations_);
      open = refute_last_decision();
    }
  }
  return End::kExhausted;
} catch (const Stopped&) {
  return End::kStopped;
}

void Search::before_backtrack(uint32_t level) {
  brancher_.before_backtrack(level);
  refutations_.backtrack(level);
  just_decided_ = false;
}

bool Search::propagate() {
  const bool consistent = engine_.propagate();
  engine_.statistics().open_nodes = depth() - std::min(depth(), refutations_.count());
  if (std::exchange(just_decided_, false)) brancher_.on_propagated(engine_.branch().back(), consistent);
  return consistent;
}

Decision Search::choose(const Hooks& hooks) {
  if (!hooks.suggest) return brancher_.choose();
  const Decision suggested = hooks.suggest();
  return suggested.node != kNone ? suggested : brancher_.choose();
}

bool Search::recover() {
  brancher_.on_conflict();
  const LearnedClause* const clause = engine_.analyze_conflict(refutations_.deepest());
  if (clause != nullptr) backjump(*clause);
  follow_learning_policy();
  return clause != nullptr || refute_last_decision();
}

bool Search::refute_last_decision() { return just_decided_ = refutations_.refute_last_decision(engine_); }

void Search::backjump(const LearnedClause& clause) {
  if (exchange_ != nullptr) exchange_->offer(clause.literals, clause.lbd, this);
  const uint32_t level = std::max(clause.backjump_level, refutations_.deepest());
  engine_.statistics().backjumps += level + 1 < engine_.branch().size() ? 1 : 0;
  restarts_.on_learned(clause.lbd);
  brancher_.on_backjump(clause, level, engine_.work_above(level));
  engine_.backtrack(level);
  engine_.clauses().assert_first(engine_.add_learned(clause));
}

/// When learning resumes, a restart turns the refutations on the branch into clauses and frees its backjumps.
void Search::follow_learning_policy() {
  if (learns_ == engine_.learns()) return;
  learns_ = engine_.learns();
  brancher_.set_learning(learns_);
  learns_ ? restarts_.make_due() : engine_.clauses().delete_learned();
}

/// After a solution the branch is the only record of what has been visited, so restarts end.
bool Search::is_restart_due() const {
  return !has_passed_a_solution_ &&
         (restarts_.is_due(statistics().fails) || (brancher_.wants_restart() && restarts_.is_automatic()));
}

bool Search::is_quick_restart_due() const {
  return brancher_.is_focused() && restarts_.has_rising_lbd() && !has_passed_a_solution_ &&
         refutations_.count() == 0;
}

void Search::restart_with_trail_reuse() {
  ++engine_.statistics().restarts;
  restarts_.on_quick_restart();
  engine_.backtrack(brancher_.levels_to_reuse(engine_.branch(), engine_.assumptions().size()));
}

/// The others can derive what primitives and tables do, but may lack the clauses.
void Search::share_root_domains() {
  const Domains& now = domains();
  std::vector<Literal> unit;
  for (uint32_t event = std::exchange(shared_events_, now.event_count()); event < now.event_count();
       ++event) {
    const Node node = now.event(event).node;
    if (now.event(event).reason < kByClause || now.event(event).reason == kDecided) continue;
    unit.clear();
    if (now.is_bound(node)) {
      append_literals(now, at_least(node, now.lower(node)), unit);
    } else {
      now.for_each_word(node, [&](uint32_t index, Word word) {
        unit.push_back({word, now.first_word(node) + index, node});
      });
    }
    exchange_->offer(unit, 1, this);
  }
}

bool Search::restart() {
  ++engine_.statistics().restarts;
  brancher_.on_restart();
  restarts_.advance(statistics().fails, learns_);
  if (learns_ && engine_.primitives() == nullptr) restarts_.stretch_if_shallow(statistics().fails, depth());
  past_progress_ = progress();
  std::vector<std::vector<Literal>> nogoods;
  if (keeps_nogoods_) nogoods = refutations_.nogoods(engine_);
  engine_.backtrack(0);
  for (std::vector<Literal>& nogood : nogoods) {
    if (exchange_ != nullptr) exchange_->offer(nogood, ClauseDatabase::kNogood, this);
    engine_.add_redundant(std::move(nogood), ClauseDatabase::kNogood);
  }

  if (exchange_ != nullptr) {
    share_root_domains();
    for (ClauseExchange::Entry& entry : exchange_->collect(exchange_position_, this)) {
      ++engine_.statistics().imported_clauses;
      engine_.add_redundant(std::move(entry.literals), entry.lbd);
    }
  }
  engine_.clauses().reduce_if_full();
  return !engine_.is_refuted();
}

}  // namespace becc::rt
