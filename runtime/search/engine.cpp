#include "runtime/search/engine.hpp"

#include <algorithm>
#include <utility>

#include "runtime/kernels/dispatch.hpp"
#include "runtime/search/table_propagation.hpp"

namespace becc::rt {
namespace {

const Kernels& required_kernels(VectorLevel level) {
  const Kernels* const kernels = kernels_for(level);
  if (kernels == nullptr) throw Error(Error::Kind::kUsage, "this processor lacks those vector instructions");
  return *kernels;
}

}  // namespace

uint64_t set_up_work(const Image& image) {
  return params.work_set_up * (image.node_count() + image.literals.size() + image.scope_nodes.size());
}

Engine::Engine(const Model& model, const SolverOptions& options, StopCondition* stop, Listener* listener)
    : model_(model),
      listener_(listener),
      meter_(stop),
      domains_(model.image().node_sizes, required_kernels(options.vector_level), model.image().first_bound(),
               model.image().bounds_variables),
      tables_(make_propagator(model, options.propagation, domains_)),
      primitives_(model.image().has_only_tables() ? nullptr
                                                  : std::make_unique<Primitives>(model, domains_, meter_)),
      clauses_(domains_, model.image().variable_nodes(), meter_),
      analysis_(model.network, domains_, clauses_, primitives_.get(), meter_),
      learning_(options, !model.image().is_led_by_tables()),
      refuted_(model.image().meta.refuted != 0) {
  add_own_clauses(model.image());
  if (Auditor::make != nullptr) auditor_ = Auditor::make(*this);
}

void Engine::add_own_clauses(const Image& image) {
  std::vector<Literal> literals;
  for (size_t clause = 0; clause < image.clause_count() && !refuted_; ++clause) {
    literals.clear();
    for (const auto [node, word, values] : image.clause(clause))
      literals.push_back({values, domains_.first_word(node) + word, node});
    refuted_ = !clauses_.add_at_root(literals, ClauseDatabase::kNogood);
  }
  clauses_.keep_all();
}

void Engine::allow_symmetric_solutions() {
  for (const uint32_t number : model_.image().symmetry_breakers) primitives_->switch_off(number);
}

bool Engine::establish(const Decisions& assumptions) {
  const auto shared =
      static_cast<size_t>(std::ranges::mismatch(assumptions_, assumptions).in1 - assumptions_.begin());
  backtrack(std::min(shared, branch_.size()));
  assumptions_ = assumptions;
  meter_.add(params.work_scan * assumptions.size());
  return assume_the_rest();
}

bool Engine::assume_the_rest() {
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

bool Engine::try_to_assume(const Decisions& decisions, const std::function<bool()>& should_stop) {
  for (const Decision& decision : decisions) {
    if (should_stop()) return false;
    meter_.add(params.work_priority);
    if (!is_possible(domains_, decision) || !is_possible(domains_, decision.opposite())) continue;
    open_level(decision);
    propagate() ? assumptions_.push_back(decision) : backtrack(branch_.size() - 1);
  }
  return true;
}

void Engine::open_level(Decision decision) {
  meter_.add(params.work_node);
  branch_.push_back(decision);
  domains_.open_level();
  apply(domains_, decision);
}

void Engine::decide(Decision decision) {
  ++statistics_.nodes;
  open_level(decision);
  statistics_.peak_depth = std::max<uint64_t>(statistics_.peak_depth, branch_.size());
}

inline bool Engine::reach_fixpoint() {
  do {
    if (!clauses_.propagate() || !tables_->propagate(meter_)) return false;
    if (primitives_ && clauses_.is_up_to_date() && !primitives_->propagate()) return false;
  } while (!clauses_.is_up_to_date());
  return true;
}

bool Engine::propagate() {
  const uint32_t events = domains_.event_count();
  const size_t blocks = domains_.saved_block_count();
  const bool consistent = reach_fixpoint();
  meter_.add(params.work_event * (domains_.event_count() - events) +
             params.work_block * (domains_.saved_block_count() - blocks));
  statistics_.propagations = meter_.runs();
  statistics_.work = meter_.work();
  if (auditor_) auditor_->after_propagation(consistent);
  return consistent;
}

void Engine::backtrack(size_t level) {
  const auto kept = static_cast<uint32_t>(level);
  if (listener_ != nullptr) listener_->before_backtrack(kept);
  undone_events_ += domains_.event_count() - domains_.end_of_level(kept);
  domains_.backtrack(kept);
  tables_->backtracked();
  if (primitives_) primitives_->backtracked();
  clauses_.backtracked();
  branch_.resize(level);
  if (auditor_) auditor_->after_backtrack();
}

uint64_t Engine::work_above(uint32_t level) const {
  const uint64_t per_event = work() / (undone_events_ + domains_.event_count() + 1) + 1;
  return per_event * (domains_.event_count() - domains_.end_of_level(level));
}

const LearnedClause* Engine::analyze_conflict(uint32_t min_level) {
  ++statistics_.fails;
  const uint64_t causes_before = analysis_.ticks();
  const auto depth = static_cast<uint32_t>(branch_.size() - assumptions_.size());
  const LearnedClause* const clause =
      learns() && min_level < branch_.size() ? analysis_.analyze(min_level) : nullptr;
  if (auditor_ && clause != nullptr) auditor_->on_learned(*clause);
  statistics_.learned_clauses += clause != nullptr ? 1 : 0;
  const uint64_t since_last = work() - std::exchange(work_at_last_conflict_, work());
  if (clause != nullptr || !learns())
    learning_.record({since_last, domains_.event_count() - domains_.end_of_level(domains_.level() - 1),
                      analysis_.ticks() - causes_before,
                      clause != nullptr ? depth - std::min(clause->lbd, depth) : 0});
  return clause;
}

uint32_t Engine::add_learned(const LearnedClause& clause) {
  clauses_.reduce_if_full();
  return clauses_.add_asserting(clause.literals, clause.last_falsified, clause.lbd);
}

Decisions Engine::analyze_final_conflict() try {
  Decisions causes;
  for (const uint32_t level : analysis_.analyze_final()) causes.push_back(branch_[level - 1]);
  backtrack(branch_.size() - 1);
  return causes;
} catch (const Stopped&) {
  backtrack(branch_.size() - 1);  // or `establish` would keep the level with its wipe-out
  throw;
}

std::vector<Literal> Engine::literals_of(const Decisions& clause) const {
  std::vector<Literal> literals;
  for (const Decision& option : clause) append_literals(domains_, option, literals);
  return literals;
}

void Engine::add_premise(const Decisions& clause) {
  if (auditor_) auditor_->on_premise(literals_of(clause));
  add_pinned(literals_of(clause));
}

void Engine::add_consequence(const Decisions& clause) {
  if (auditor_) auditor_->on_consequence(literals_of(clause), "a core or a refuted bound");
  add_pinned(literals_of(clause));
}

void Engine::add_pinned(std::vector<Literal> clause) {
  backtrack(0);
  refuted_ = refuted_ || !clauses_.add_at_root(std::move(clause), ClauseDatabase::kPinned);
}

void Engine::add_redundant(std::vector<Literal> clause, uint32_t lbd) {
  if (auditor_) auditor_->on_consequence(clause, "a nogood or a shared clause");
  meter_.add(params.work_clause + params.work_cause * clause.size());
  refuted_ = refuted_ || !clauses_.add_at_root(std::move(clause), lbd);
}

}  // namespace becc::rt
