#include "runtime/search/brancher.hpp"

#include <utility>

namespace becc::rt {
namespace {

/// A problem of satisfiability in all but name.
/// Models with many sums, such as designs, need the other strategies to get out of a bad start.
bool suits_a_sat_solver(const Image& image, const Domains& domains) {
  if (!image.objectives.empty()) return false;
  if (image.primitives.size() * params.propositional_clauses_per_primitive > image.clause_count())
    return false;
  for (Node node = 0; node < image.variable_nodes(); ++node) {
    if (domains.variable_of(node) != image.first_bound() && domains.width(node) > 2) return false;
  }
  return true;
}

}  // namespace

Brancher::Brancher(const Model& model, const Domains& domains, const SolverOptions& options, WorkMeter& meter)
    : domains_(domains),
      meter_(meter),
      plan_(options.plan),
      variables_(make_variable_order(options, model, domains)),
      values_(model.network, domains, options.paper, options.seed),
      strategy_scheduler_(params.strategy_first_slice, params.strategy_growth),
      value_scheduler_(1, params.value_order_growth) {
  if (plan_) planned_.emplace(model, domains, *variables_, *plan_, options.seed);
  if ((!model.image().is_led_by_tables() || plan_) && !options.paper &&
      options.var_order == VarOrder::kAuto && options.restarts != Restarts::kNever &&
      !(plan_ && plan_->is_strict)) {
    is_propositional_ = !plan_ && suits_a_sat_solver(model.image(), domains);
    add_strategies();
    strategy_turn_ = strategy_scheduler_.next();
  } else {
    strategies_.emplace_back();
  }
  value_scheduler_.add({1});
  value_scheduler_.add({1});
  value_turn_ = value_scheduler_.next();
}

/// The static orders either win at once or not at all, so their turns are short.
void Brancher::add_strategies() {
  using enum BranchingStrategy::Variables;
  using enum BranchingStrategy::Values;
  const auto add = [&](BranchingStrategy strategy, double share) {
    strategies_.push_back(strategy);
    strategy_scheduler_.add({share});
  };
  if (is_propositional_) {
    variables_->set_decay(params.vsids_decay_propositional);
    add({.variables = kActive, .values = kSaved, .is_focused = true}, 1);
    return add({kActive, kSaved}, params.share_stable);
  }
  if (plan_) add({.follows_the_plan = true}, params.share_annotations);
  add({kAdaptive, kSaved}, params.share_vsids_saved);
  add({kDeclaration, kSmallest}, params.share_declaration);
  add({kAdaptive, kRandom}, params.share_vsids_random);
  add({.variables = kActive, .values = kSaved, .is_focused = true}, params.share_plain_vsids);
  if (plan_) add({.follows_the_plan = true}, params.share_annotations);
  add({kWeightedDegree, kSmallest}, params.share_wdeg);
  add({kAdaptive, kLargest}, params.share_vsids_largest);
  add({kEarliest, kSmallest}, params.share_earliest);
}

Decision Brancher::choose() {
  if (follows_the_plan_) {
    if (const Decision decision = planned_->choose(meter_); decision.node != kNone) return decision;
  }
  const Node node = variables_->choose(meter_);
  return node == kNone ? Decision{kNone, 0, false} : values_.choose(node);
}

void Brancher::on_backjump(const LearnedClause& clause, uint32_t level, uint64_t undone_work) {
  variables_->on_analysis(clause.involved);
  values_.on_learned(clause.literals);
  abandoned_analyses_ += clause.has_only_decisions ? 1 : -1;
  values_.save_phases(domains_.end_of_level(level));
  spent_ += undone_work;
}

void Brancher::before_backtrack(uint32_t level) {
  variables_->undo_events(domains_.end_of_level(level));
  if (planned_) planned_->backtrack(level);
}

size_t Brancher::levels_to_reuse(const Decisions& branch, size_t assumptions) {
  const Node next = variables_->choose(meter_);
  if (next == kNone) return branch.size();
  size_t level = assumptions;
  while (level < branch.size() &&
         variables_->priority(domains_.variable_of(branch[level].node)) > variables_->priority(next))
    ++level;
  values_.save_phases(domains_.end_of_level(static_cast<uint32_t>(level)));
  return level;
}

void Brancher::on_restart() {
  const bool ends_a_turn = wants_restart();
  if (ends_a_turn) {
    strategy_scheduler_.record({std::exchange(spent_, 0)});
    strategy_turn_ = strategy_scheduler_.next();
  }
  if (ends_a_turn || strategies_.size() == 1) {
    const bool had_activities = std::exchange(has_activities_, std::exchange(abandoned_analyses_, 0) <= 0);
    if (ends_a_turn || has_activities_ != had_activities) adopt_strategy();
  }
  if (is_propositional_) return;  // its phases are worth more than a fresh start
  if (!values_.saves_phases() || meter_.work() - value_turn_start_ < value_turn_.work) return;
  value_scheduler_.record({meter_.work() - value_turn_start_});
  value_turn_start_ = meter_.work();
  const size_t last = std::exchange(value_turn_, value_scheduler_.next()).client;
  if (value_turn_.client != last) values_.swap_orders();
  values_.reset_phases();
}

void Brancher::set_learning(bool learns) {
  learns_ = learns;
  adopt_strategy();
  values_.reset_phases();
}

void Brancher::adopt_strategy() {
  const bool is_informed = learns_ && has_activities_;
  const BranchingStrategy strategy = is_informed ? strategies_[strategy_turn_.client] : BranchingStrategy();
  follows_the_plan_ = plan_ && (plan_->is_strict || strategy.follows_the_plan);
  is_focused_ = strategy.is_focused;
  variables_->set_strategy(strategy.variables, is_informed);
  values_.set_strategy(strategy.values);
}

}  // namespace becc::rt
