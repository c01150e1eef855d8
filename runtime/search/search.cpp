#include "runtime/search/search.hpp"

#include <algorithm>
#include <utility>

#include "runtime/kernels/dispatch.hpp"
#include "runtime/parameters/parameters.hpp"

namespace becc::rt {
namespace {

const Kernels& required_kernels(VectorLevel level) {
  const Kernels* const kernels = kernels_for(level);
  if (kernels == nullptr) throw Error(Error::Kind::kUsage, "this processor lacks those vector instructions");
  return *kernels;
}

}  // namespace

Search::Search(const Model& model, const SolverOptions& options, ClauseExchange* exchange,
               StopCondition* stop)
    : keeps_nogoods_(!options.paper),
      meter_(stop),
      domains_(model.image().node_sizes, required_kernels(options.vector_level), model.image().first_bound(),
               model.image().bounds_variables),
      propagator_(make_propagator(model, options.propagation, domains_)),
      primitives_(model.image().has_only_tables() ? nullptr
                                                  : std::make_unique<Primitives>(model, domains_, meter_)),
      clauses_(domains_, model.image().variable_nodes()),
      analysis_(model.network, domains_, clauses_, primitives_.get(), meter_),
      policy_(options, primitives_ != nullptr),
      order_(make_variable_order(options, model, domains_)),
      plan_(options.plan),
      values_(model.network, domains_, options.paper, options.seed),
      strategies_((primitives_ || plan_) && !options.paper && options.var_order == VarOrder::kAuto &&
                      options.restarts != Restarts::kNever && !(plan_ && plan_->is_strict),
                  plan_ != nullptr),
      restarts_(options),
      exchange_(exchange),
      refuted_(model.image().meta.refuted != 0) {
  if (plan_) planned_.emplace(model, domains_, *order_, *plan_, options.seed);
  adopt_strategy();
  add_own_clauses(model.image());
}

void Search::add_own_clauses(const Image& image) {
  std::vector<Literal> literals;
  for (size_t clause = 0; clause < image.clause_count() && !refuted_; ++clause) {
    literals.clear();
    for (const auto [node, word, values] : image.clause(clause))
      literals.push_back({values, domains_.first_word(node) + word, node});
    refuted_ = !clauses_.add_at_root(literals, ClauseDatabase::kNogood);
  }
  clauses_.keep_all();
}

void Search::add_clause(const Decisions& options) {
  std::vector<Literal> literals;
  for (const Decision& option : options) append_literals(domains_, option, literals);
  backtrack(0);
  refuted_ = refuted_ || !clauses_.add_at_root(std::move(literals), ClauseDatabase::kPinned);
}

Search::End Search::run(const Decisions& assumptions, const Hooks& hooks) try {
  if (!establish(assumptions)) return End::kExhausted;
  // After a solution the branch is the only record of what has been visited, so restarts end.
  bool may_restart = true;
  for (bool open = true; open;) {
    if (hooks.should_stop()) return End::kStopped;
    if (branch_.size() <= assumptions_.size() && !assume_the_rest()) break;
    const bool consistent = propagate();
    if (std::exchange(just_decided_, false)) order_->on_propagated(branch_.back(), consistent);
    if (!consistent) {
      open = recover(hooks);
    } else if (may_restart && (restarts_.is_due(statistics_.fails) ||
                               (strategies_.slice_is_over() && !restarts_.is_planned()))) {
      open = restart(hooks);
    } else if (const Decision decision = choose(hooks); decision.node != kNone) {
      decide(decision);
    } else {
      may_restart = false;
      if (!hooks.on_solution()) return End::kEnough;
      if (hooks.projection != nullptr) project_branch(*hooks.projection);
      open = refute_last_decision();
    }
  }
  return End::kExhausted;
} catch (const Stopped&) {
  return End::kStopped;
}

bool Search::establish(const Decisions& assumptions) {
  const auto shared =
      static_cast<size_t>(std::ranges::mismatch(assumptions_, assumptions).in1 - assumptions_.begin());
  backtrack(std::min(shared, branch_.size()));
  assumptions_ = assumptions;
  return assume_the_rest();
}

/// All the assumptions, if propagation alone does not refute them.
Decisions Search::core_by_propagation() {
  backtrack(std::min(branch_.size(), assumptions_.size()));
  while (!refuted_ && branch_.size() < assumptions_.size()) {
    const Decision next = assumptions_[branch_.size()];
    const bool possible = is_possible(domains_, next);
    open_level(next);
    if (possible && propagate()) continue;

    Decisions core;
    for (const uint32_t level : analysis_.analyze_final()) core.push_back(branch_[level - 1]);
    backtrack(branch_.size() - 1);
    return core;
  }
  return refuted_ ? Decisions() : assumptions_;
}

/// In another order, propagation often fails sooner.
Decisions Search::small_core() {
  Decisions core = core_by_propagation();
  for (size_t before = SIZE_MAX; core.size() > 2 && std::exchange(before, core.size()) > core.size();) {
    std::ranges::reverse(core);
    if (!establish(core)) core = core_by_propagation();
  }
  return core;
}

void Search::try_to_assume(const Decision& decision) {
  if (!is_possible(domains_, decision) || !is_possible(domains_, decision.opposite())) return;
  open_level(decision);
  propagate() ? assumptions_.push_back(decision) : backtrack(branch_.size() - 1);
}

/// Propagates up to the last assumption's level. On a failure it leaves the last level that held.
bool Search::assume_the_rest() {
  while (!refuted_ && propagate()) {
    if (branch_.size() == assumptions_.size()) return true;
    const Decision next = assumptions_[branch_.size()];
    if (!is_possible(domains_, next)) return false;
    open_level(next);
  }
  refuted_ = refuted_ || branch_.empty();
  if (!branch_.empty()) backtrack(branch_.size() - 1);
  return false;
}

bool Search::propagate() {
  const bool consistent = reach_fixpoint();
  statistics_.propagations = meter_.runs();
  statistics_.open_nodes =
      branch_.size() - std::min(branch_.size(), assumptions_.size() + refutations_.size());
  return consistent;
}

inline bool Search::reach_fixpoint() {
  do {
    if (!clauses_.propagate(meter_) || !propagator_->propagate(meter_)) return false;
    if (primitives_ && clauses_.is_up_to_date() && !primitives_->propagate()) return false;
  } while (!clauses_.is_up_to_date());
  return true;
}

Decision Search::next_decision() {
  if (follows_the_plan_ && planned_) {
    if (const Decision decision = planned_->choose(); decision.node != kNone) return decision;
  }
  const Node node = order_->choose();
  return node == kNone ? Decision{kNone, 0, false} : values_.choose(node);
}

Decision Search::choose(const Hooks& hooks) {
  if (!hooks.suggest) return next_decision();
  const Decision suggested = hooks.suggest();
  return suggested.node != kNone ? suggested : next_decision();
}

bool Search::descend(const Decision& decision) {
  decide(decision);
  const uint32_t clause = std::exchange(unasserted_, kNone);
  if ((clause == kNone || clauses_.assert_first(clause)) && propagate()) return true;
  ++statistics_.fails;
  learn_in_place();
  return false;
}

void Search::ascend() {
  unasserted_ = kNone;
  backtrack(branch_.size() - 1);
}

/// The level above must stay as its owner left it, so the clause asserts only in the next level that is
/// opened.
void Search::learn_in_place() {
  const uint32_t above = domains_.level() - 1;
  LearningPolicy::Conflict conflict{domains_.event_count() - domains_.end_of_level(above),
                                    static_cast<uint32_t>(branch_.size() - assumptions_.size())};
  const uint64_t ticks_before = analysis_.ticks();
  const LearnedClause* const clause = policy_.learns() ? analysis_.analyze(above) : nullptr;
  backtrack(above);
  if (clause != nullptr) {
    conflict.analysis_ticks = analysis_.ticks() - ticks_before;
    conflict.lbd = std::min(clause->lbd, conflict.level);
    ++statistics_.learned_clauses;
  }
  if ((clause != nullptr || !policy_.learns()) && policy_.record(conflict)) switch_mode();
  if (clause == nullptr) return;
  clauses_.reduce_if_full();
  unasserted_ = clauses_.add_asserting(clause->literals, clause->last_falsified, clause->lbd);
}

void Search::open_level(Decision decision) {
  branch_.push_back(decision);
  domains_.open_level();
  apply(domains_, decision);
}

void Search::decide(Decision decision) {
  ++statistics_.nodes;
  open_level(decision);
  statistics_.peak_depth = std::max<uint64_t>(statistics_.peak_depth, branch_.size());
  just_decided_ = true;
}

void Search::backtrack(size_t level) {
  const uint32_t kept_events = domains_.end_of_level(static_cast<uint32_t>(level));
  order_->undo_events(kept_events);
  undone_work_ += trail_work();
  domains_.backtrack(static_cast<uint32_t>(level));
  undone_work_ -= trail_work();
  propagator_->backtracked();
  if (primitives_) primitives_->backtracked();
  clauses_.backtracked();
  if (planned_) planned_->backtracked();
  branch_.resize(level);
  while (deepest_refutation() > level) refutations_.pop_back();
  just_decided_ = false;
}

/// Leaves a wipe-out behind. False if the whole tree is finished.
bool Search::recover(const Hooks& hooks) {
  ++statistics_.fails;
  order_->on_conflict();
  LearningPolicy::Conflict conflict{domains_.event_count() - domains_.end_of_level(domains_.level() - 1),
                                    static_cast<uint32_t>(branch_.size() - assumptions_.size())};
  const bool learned = policy_.learns() && learn(conflict, hooks);
  if ((learned || !policy_.learns()) && policy_.record(conflict)) switch_mode();
  return learned || refute_last_decision();
}

/// Learns a clause, jumps back and asserts it. False if this conflict must be left to plain backtracking.
bool Search::learn(LearningPolicy::Conflict& conflict, const Hooks& hooks) {
  if (deepest_refutation() == branch_.size()) return false;
  const uint64_t ticks_before = analysis_.ticks();
  const LearnedClause* const clause = analysis_.analyze(deepest_refutation());
  if (clause == nullptr) return false;
  conflict.analysis_ticks = analysis_.ticks() - ticks_before;
  strategies_.add_work(conflict.analysis_ticks / 4);
  conflict.lbd = std::min(clause->lbd, conflict.level);

  ++statistics_.learned_clauses;
  order_->on_analysis(analysis_.involved());
  publish(clause->literals, clause->lbd, hooks);
  const uint32_t level = std::max(clause->backjump_level, deepest_refutation());
  statistics_.backjumps += level + 1 < branch_.size() ? 1 : 0;
  values_.save_phases(domains_.end_of_level(level));
  strategies_.add_work(domains_.event_count() - domains_.end_of_level(level));
  backtrack(level);
  clauses_.reduce_if_full();
  clauses_.add_and_assert(clause->literals, clause->last_falsified, clause->lbd);
  return true;
}

/// When learning resumes, a restart turns the refutations on the branch into clauses and frees its backjumps.
void Search::switch_mode() {
  adopt_strategy();
  values_.reset_phases();
  if (policy_.learns()) {
    restarts_.hurry();
  } else {
    clauses_.delete_learned();
  }
}

/// Without learning a change of branching strategy would lose too much, so the turns wait.
void Search::adopt_strategy() {
  const BranchingStrategy strategy = policy_.learns() ? strategies_.current() : BranchingStrategy();
  follows_the_plan_ = plan_ && (plan_->is_strict || strategy.follows_the_plan);
  order_->set_strategy(strategy.variables, policy_.learns());
  values_.set_strategy(strategy.values);
}

/// False if the whole tree is finished.
bool Search::refute_last_decision() {
  size_t level = branch_.size();
  for (size_t next = refutations_.size(); next > 0 && refutations_[next - 1] == level; --next) --level;
  if (level <= assumptions_.size()) return false;
  const Decision last = branch_[level - 1];
  backtrack(level - 1);
  decide(last.opposite());
  refutations_.push_back(static_cast<uint32_t>(level));
  return true;
}

/// At a solution: replaces the branch from its first decision outside the projection by decisions that fix
/// the projection as it is now. Refuting those then skips exactly the solutions that look the same (Gebser,
/// Kaufmann and Schaub, CPAIOR 2009). A refutation outside the projection had no solution, so it can stay.
void Search::project_branch(const Projection& projection) {
  const auto is_projected = [&](const Decision& each) {
    return projection.contains(domains_.variable_of(each.node));
  };
  size_t kept = assumptions_.size();
  while (kept < branch_.size() && (is_projected(branch_[kept]) || is_refutation(kept + 1))) ++kept;
  if (kept == branch_.size()) return;
  Decisions fixing;
  for (const Node node : projection.nodes()) {
    if (domains_.is_bound(node)) {
      fixing.insert(fixing.end(),
                    {at_most(node, domains_.lower(node)), at_least(node, domains_.lower(node))});
    } else {
      fixing.push_back({node, domains_.first_value(node), false});
    }
  }
  backtrack(kept);
  for (const Decision& decision : fixing) {
    if (!is_possible(domains_, decision.opposite())) continue;
    open_level(decision);
    propagate();  // the solution shows that it cannot fail
  }
}

double Search::progress() const {
  double refuted = past_progress_;
  double weight = 1;
  for (auto level = static_cast<uint32_t>(assumptions_.size()); level < branch_.size(); ++level) {
    const uint32_t first = domains_.end_of_level(level);
    if (first == domains_.end_of_level(level + 1)) continue;
    const double own = weight / std::max(domains_.event(first).size_before, 2U);
    refuted += is_refutation(level + 1) ? own : 0;
    weight = is_refutation(level + 1) ? weight - own : own;
  }
  return refuted;
}

/// False if the clauses that it adds leave no solution.
bool Search::restart(const Hooks& hooks) {
  ++statistics_.restarts;
  if (strategies_.slice_is_over()) {
    strategies_.next_slice();
    adopt_strategy();
  }
  restarts_.advance(statistics_.fails, policy_.learns());
  if (policy_.learns() && !primitives_)
    restarts_.stretch_if_shallow(statistics_.fails, branch_.size() - assumptions_.size());
  values_.on_restart(statistics_.fails);
  const Decisions branch = branch_;
  const std::vector<uint32_t> refutations = refutations_;
  past_progress_ = progress();
  backtrack(0);
  refuted_ = keeps_nogoods_ && !add_nogoods(branch, refutations, hooks);
  if (exchange_ != nullptr) {
    for (ClauseExchange::Entry& entry : exchange_->collect(exchange_position_, this)) {
      refuted_ = refuted_ || !clauses_.add_at_root(std::move(entry.literals), entry.lbd);
    }
  }
  clauses_.reduce_if_full();
  return !refuted_;
}

/// Each refutation, with the assumptions and assignments above it (Lecoutre et al., IJCAI 2007).
bool Search::add_nogoods(const Decisions& branch, std::span<const uint32_t> refutations, const Hooks& hooks) {
  // Each nogood repeats the branch above it, so a very deep one keeps only its upper, stronger nogoods.
  const size_t max_literals = clauses_.literal_count() + params.restart_max_nogood_literals;
  std::vector<Literal> clause;
  for (size_t level = 0; level < branch.size() && clauses_.literal_count() < max_literals; ++level) {
    const bool refuted = std::ranges::binary_search(refutations, level + 1);
    const size_t above = clause.size();
    append_literals(domains_, refuted ? branch[level] : branch[level].opposite(), clause);
    if (!refuted) continue;
    publish(clause, ClauseDatabase::kNogood, hooks);
    if (!clauses_.add_at_root(clause, ClauseDatabase::kNogood)) return false;
    clause.resize(above);
  }
  return true;
}

void Search::publish(std::span<const Literal> clause, uint32_t lbd, const Hooks& hooks) {
  if (hooks.on_clause) hooks.on_clause(clause);
  if (exchange_ != nullptr) exchange_->offer(clause, lbd, this);
}

}  // namespace becc::rt
