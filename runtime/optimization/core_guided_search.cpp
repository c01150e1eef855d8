#include "runtime/optimization/core_guided_search.hpp"

#include <algorithm>
#include "runtime/parameters/parameters.hpp"
#include "runtime/search/cores.hpp"

namespace becc::rt {
namespace {

/// The new model has all the nodes of the old, under the same numbers. What was learned holds in each better
/// solution once every term takes its exact value, and so does the new model.
void hand_on_clauses(Engine& from, Engine& to) {
  if (!from.establish({})) return;
  const Domains& domains = from.domains();
  const auto hand_on = [&](std::vector<Literal> clause, uint32_t lbd) {
    for (Literal& literal : clause)
      literal.word += to.domains().first_word(literal.node) - domains.first_word(literal.node);
    to.add_redundant(std::move(clause), lbd);
  };
  for (Node node = 0; node < from.model().image().variable_nodes(); ++node) {
    if (domains.last_event(node) == kNone) continue;
    std::vector<Literal> domain;
    if (domains.is_bound(node)) {
      append_literals(domains, at_least(node, domains.lower(node)), domain);
    } else {
      domains.for_each_word(node, [&](uint32_t index, Word values) {
        domain.push_back({values, domains.first_word(node) + index, node});
      });
    }
    hand_on(std::move(domain), ClauseDatabase::kNogood);
  }
  for (const Reason clause : from.clauses().learned_up_to(params.deletion_tier2_lbd)) {
    const std::span<const Literal> literals = from.clauses().literals(clause);
    hand_on({literals.begin(), literals.end()}, from.clauses().lbd(clause));
  }
}

}  // namespace

CoreGuidedSearch::CoreGuidedSearch(SharedState& shared, const CostSum& sum, const SolverOptions& options,
                                   std::function<bool()> should_stop)
    : shared_(shared),
      options_(options),
      should_stop_(std::move(should_stop)),
      objective_(sum.objective),
      constant_(sum.constant) {
  options_.learning = Learning::kOn;
  for (const auto [view, weight] : sum.terms) {
    terms_.push_back({view, {}, weight, shared.model.views[view].min, shared.model.views.max(view)});
    min_weight_ = std::max(min_weight_, (weight + 1) / 2);
  }
  rebuild();
}

SearchStatistics CoreGuidedSearch::statistics() const {
  return sum_of(past_statistics_, search_->search().statistics());
}

uint64_t CoreGuidedSearch::work() const { return past_statistics_.work + search_->search().work(); }

void CoreGuidedSearch::rebuild() {
  ImageExtender extender(shared_.model.image());
  std::vector<ViewId> variables;
  std::vector<LinearTerm> total = {{negated(objective_), 1}};
  for (const Term& term : terms_) {
    const ViewId variable = variables.emplace_back(extender.add_bounds_variable(term.low, term.high));
    std::vector<LinearTerm> definition = {{negated(variable), 1}};
    if (term.members.empty()) definition.push_back({term.source, 1});
    for (const uint32_t member : term.members) definition.push_back({variables[member], 1});
    extender.add_at_most(definition, 0);
    if (term.weight > 0) total.push_back({variable, term.weight});
  }
  extender.add_at_most(total, -constant_);
  auto model = std::make_unique<Model>(std::move(extender).finish());
  for (size_t index = 0; index < terms_.size(); ++index)
    terms_[index].node = model->views[variables[index]].node;
  auto search = std::make_unique<ObjectiveSearch>(shared_, *model, options_, should_stop_,
                                                  ObjectiveSearch::Wants::kBetter);
  if (search_) hand_on_clauses(search_->search().engine(), search->search().engine());
  if (search_) past_statistics_ = statistics();
  past_statistics_.work += set_up_work(model->image());
  search_ = std::move(search);
  model_ = std::move(model);
}

/// At the root. Also reports the lower bound, in which the sums that wait for the next model already count.
void CoreGuidedSearch::read_bounds() {
  const Domains& domains = search_->search().domains();
  Int128 lower = constant_;
  for (Term& term : terms_) {
    if (term.node != kNone) {
      term.low = domains.lower(term.node);
      term.high = domains.upper(term.node);
    } else {
      int64_t low = 0;
      for (const uint32_t member : term.members) low += terms_[member].low;
      term.low = std::max(term.low, low);
    }
    lower += Int128{term.weight} * term.low;
  }
  search_->report_lower_bound(lower);
}

Progress CoreGuidedSearch::advance(uint64_t work_allowed) {
  const auto gap = [&] {
    const Incumbent::ObjectiveBounds objective_bounds = shared_.incumbent.objective_bounds();
    return objective_bounds.upper - objective_bounds.lower;
  };
  const Int128 gap_before = gap();
  const uint64_t before = work();
  const uint64_t limit = before + work_allowed;
  while (!finished_ && work() <= limit && search_->catch_up()) {
    read_bounds();
    step(limit - std::min(limit, work()));
    past_statistics_.work += params.work_operand * (terms_.size() + 1);
  }
  return {work() - std::min(before, work()),
          gap_before - gap() >= (gap_before - 1) / params.core_gain_divisor + 1};
}

void CoreGuidedSearch::step(uint64_t work) {
  Decisions assumptions;
  int64_t next_weight = 0;
  for (const Term& term : terms_) {
    if (term.node == kNone || term.weight == 0 || term.low == term.high) continue;
    if (term.weight >= min_weight_) assumptions.push_back(at_most(term.node, term.low));
    if (term.weight < min_weight_) next_weight = std::max(next_weight, term.weight);
  }
  // Only a better solution would show that no core is left, and there may be none.
  const bool has_new_sums = terms_.back().node == kNone;
  const Search::End end = has_new_sums || next_weight > 0
                              ? search_->search_briefly(assumptions, params.core_fails)
                              : search_->search_under(assumptions, work);
  if (end == Search::End::kExhausted) return reformulate(small_core(search_->search().engine()));
  if (has_new_sums) return rebuild();
  min_weight_ = (next_weight + 1) / 2;
  finished_ = next_weight == 0 && end == Search::End::kEnough;
}

void CoreGuidedSearch::reformulate(const Decisions& core) {
  Decisions clause;
  for (const Decision& assumption : core) clause.push_back(assumption.opposite());
  search_->search().engine().add_consequence(clause);
  if (core.size() < 2) return;
  Term sum{kZero, {}, INT64_MAX, 1, 0};
  for (const Decision& assumption : core) {
    // The terms that are in the model come first, in the order of their nodes.
    const auto term = std::ranges::lower_bound(terms_, other_bound(assumption.node), {}, &Term::node);
    sum.members.push_back(static_cast<uint32_t>(term - terms_.begin()));
    sum.weight = std::min(sum.weight, term->weight);
    sum.low += term->low;
    sum.high += term->high;
  }
  for (const uint32_t member : sum.members) terms_[member].weight -= sum.weight;
  terms_.push_back(std::move(sum));
}

}  // namespace becc::rt
