#include "runtime/search.hpp"

#include <utility>

#include "runtime/dispatch.hpp"

namespace becc::rt {
namespace {

const Kernels& required_kernels(VectorLevel level) {
  const Kernels* const kernels = kernels_for(level);
  if (kernels == nullptr) throw Error(Error::Kind::kUsage, "this processor lacks those vector instructions");
  return *kernels;
}

}  // namespace

Search::Search(const Model& model, const SolverOptions& options)
    : options_(options),
      domains_(model.network.image().node_sizes, required_kernels(options.vector_level)),
      propagator_(make_propagator(model, options.propagation, domains_)),
      clauses_(domains_, model.network.image().variable_nodes()),
      analysis_(model.network, domains_, clauses_), policy_(options),
      order_(make_variable_order(options, model.network, domains_)),
      scratch_(domains_.largest_size()),
      values_(model.network, domains_, options.paper || KNOB(LEX,0)!=0, options.seed),
      schedule_(options),
      refuted_(model.network.image().meta.refuted != 0) { order_->set_learning(policy_.learns()); }

Search::End Search::run(const Hooks& hooks) {
  backtrack(0);
  found_any_ = false;
  while (!refuted_) {
    if (hooks.should_stop()) return End::kStopped;
    const bool consistent = propagate();
    if (std::exchange(just_decided_, false)) order_->on_propagated(branch_.back(), consistent);
    if (!consistent) {
      refuted_ = branch_.empty();
      if (refuted_) break;
      if (!recover()) break;
    } else if (restart_is_due()) {
      refuted_ = !restart();
    } else if (!branch()) {
      found_any_ = true;
      if (!hooks.on_solution()) return End::kEnough;
      if (!refute_last_decision()) break;
    }
  }
  return End::kExhausted;
}

bool Search::propagate() {
  do {
    if (!clauses_.propagate() || !propagator_->propagate()) return false;
  } while (!clauses_.is_up_to_date());
  return true;
}

/// False if there is nothing left to decide.
bool Search::branch() {
  const Node node = order_->choose();
  if (node == kNone) return false;
  apply({node, values_.choose(node), false});
  return true;
}

void Search::apply(Decision decision) {
  ++statistics_.nodes;
  branch_.push_back(decision);
  just_decided_ = true;
  domains_.open_level();
  scratch_.insert(decision.value);
  if (decision.refuted) {
    domains_.drop(decision.node, scratch_, kDecided);
  } else {
    domains_.keep(decision.node, scratch_, kDecided);
  }
}

/// Leaves a wipe-out behind. False if the whole tree is finished.
bool Search::recover() {
  ++statistics_.fails;
  order_->on_conflict();
  LearningPolicy::Conflict conflict{domains_.event_count() - domains_.end_of_level(domains_.level() - 1), domains_.level()};
  const bool learned = policy_.learns() && learn(conflict);
  if ((learned || !policy_.learns()) && policy_.record(conflict)) switch_mode();
  return learned || refute_last_decision();
}

/// Learns a clause, jumps back and asserts it. False if this conflict must be left to plain backtracking.
bool Search::learn(LearningPolicy::Conflict& conflict) {
  // A jump over a refutation would forget that its subtree is finished.
  const uint32_t floor = deepest_refutation();
  if (floor == domains_.level()) return false;
  const uint64_t ticks_before = analysis_.ticks();
  const LearnedClause* const clause = analysis_.analyze();
  if (clause == nullptr) return false;
  conflict.analysis_ticks = analysis_.ticks() - ticks_before;
  conflict.glue = clause->glue;

  ++statistics_.learned_clauses;
  order_->on_analysis(analysis_.involved());
  const uint32_t level = std::max(clause->backjump_level, floor);
  if (KNOB(PHASE,1)!=0) values_.save_phases(domains_.end_of_level(level));
  backtrack(level);
  clauses_.forget_if_full();
  clauses_.add_and_assert(clause->literals, clause->last_falsified, clause->glue);
  return true;
}

/// A restart turns the refutations on the branch into clauses, so that backjumps are free again.
void Search::switch_mode() {
  order_->set_learning(policy_.learns());
  values_.forget_phases();
  if (policy_.learns()) {
    schedule_.hurry();
  } else {
    clauses_.forget_learned();
  }
}

uint32_t Search::deepest_refutation() const {
  size_t level = branch_.size();
  while (level > 0 && !branch_[level - 1].refuted) --level;
  return static_cast<uint32_t>(level);
}

/// False if the whole tree is finished.
bool Search::refute_last_decision() {
  size_t level = branch_.size();
  while (level > 0 && branch_[level - 1].refuted) --level;
  if (level == 0) return false;
  const Decision last = branch_[level - 1];
  backtrack(static_cast<uint32_t>(level - 1));
  apply({last.node, last.value, true});
  return true;
}

void Search::backtrack(uint32_t level) {
  order_->forget_events(domains_.end_of_level(level));
  domains_.backtrack(level);
  propagator_->backtracked();
  clauses_.backtracked();
  branch_.resize(level);
  just_decided_ = false;
}

/// After a solution the branch is the only record of what has been visited, so it must stay.
bool Search::restart_is_due() const { return !found_any_ && schedule_.is_due(statistics_.fails); }

/// Keeps each refutation on the branch as a nogood with the assignments above it (Lecoutre et al., IJCAI
/// 2007). False if those leave no solution.
bool Search::restart() {
  ++statistics_.restarts;
  schedule_.advance(statistics_.fails, policy_.learns());
  values_.on_restart();
  const std::vector<Decision> branch = branch_;
  backtrack(0);
  if (options_.paper) return true;
  std::vector<Literal> above;
  for (const Decision& decision : branch) {
    const size_t assignments = above.size();
    append_literals(domains_, decision.node, decision.value, false, above);
    if (!decision.refuted) continue;
    if (!clauses_.add_at_root(above, Clauses::kNogood)) return false;
    above.resize(assignments);
  }
  return true;
}

}  // namespace becc::rt
