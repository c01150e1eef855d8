#include "runtime/optimization/core_search.hpp"

#include <algorithm>

namespace becc::rt {

CoreSearch::CoreSearch(Contest& contest, const CostSum& sum, const SolverOptions& options,
                       std::function<bool()> should_stop)
    : contest_(contest),
      options_(options),
      should_stop_(std::move(should_stop)),
      score_(sum.score),
      constant_(sum.constant) {
  options_.learning = Learning::kOn;
  for (const auto [operand, weight] : sum.terms) {
    terms_.push_back(
        {operand, {}, weight, contest.model.views[operand].least, contest.model.views.most(operand)});
    least_weight_ = std::max(least_weight_, (weight + 1) / 2);
  }
  rebuild();
}

Counters CoreSearch::statistics() const { return sum_of(past_statistics_, improver_->search().statistics()); }

uint64_t CoreSearch::work() const { return past_work_ + improver_->search().work(); }

void CoreSearch::rebuild() {
  ImageExtender extender(contest_.model.image());
  std::vector<Operand> ranges;
  std::vector<WeightedOperand> total = {{negated(score_), 1}};
  for (const Term& term : terms_) {
    const Operand range = ranges.emplace_back(extender.add_range(term.low, term.high));
    std::vector<WeightedOperand> definition = {{negated(range), 1}};
    if (term.members.empty()) definition.push_back({term.source, 1});
    for (const uint32_t member : term.members) definition.push_back({ranges[member], 1});
    extender.add_at_most(definition, 0);
    if (term.weight > 0) total.push_back({range, term.weight});
  }
  extender.add_at_most(total, -constant_);
  auto model = std::make_unique<Model>(std::move(extender).finish());
  for (size_t index = 0; index < terms_.size(); ++index)
    terms_[index].node = model->views[ranges[index]].node;
  if (improver_) {
    past_statistics_ = statistics();
    past_work_ = work() + 4 * model->image().operands.size();
  }
  improver_ = std::make_unique<Improver>(contest_, *model, options_, should_stop_, Improver::Wants::kBetter);
  model_ = std::move(model);
}

/// At the root. Also reports the floor, in which the sums that wait for the next model already count.
void CoreSearch::read_bounds() {
  const Domains& domains = improver_->search().domains();
  Wide floor = constant_;
  for (Term& term : terms_) {
    if (term.node != kNone) {
      term.low = domains.lower(term.node);
      term.high = domains.upper(term.node);
    } else {
      int64_t low = 0;
      for (const uint32_t member : term.members) low += terms_[member].low;
      term.low = std::max(term.low, low);
    }
    floor += Wide{term.weight} * term.low;
  }
  contest_.incumbent.raise_floor(floor);
}

bool CoreSearch::advance(uint64_t work_allowed) {
  constexpr Wide kGoodPart = 8;
  const auto gap = [&] {
    const Incumbent::Standing standing = contest_.incumbent.standing();
    return standing.ceiling - standing.floor;
  };
  const Wide gap_before = gap();
  const uint64_t limit = work() + work_allowed;
  while (!finished_ && work() <= limit && improver_->catch_up()) {
    read_bounds();
    step(limit - std::min(limit, work()));
    past_work_ += terms_.size() / 4 + 1;
  }
  return (gap_before - gap()) * kGoodPart >= gap_before;
}

void CoreSearch::step(uint64_t work) {
  constexpr uint64_t kFailsBeforeMovingOn = 100;
  Decisions assumptions;
  int64_t next_weight = 0;
  for (const Term& term : terms_) {
    if (term.node == kNone || term.weight == 0 || term.low == term.high) continue;
    if (term.weight >= least_weight_) assumptions.push_back(at_most(term.node, term.low));
    if (term.weight < least_weight_) next_weight = std::max(next_weight, term.weight);
  }
  // Only a better solution would show that no core is left, and there may be none.
  const bool has_new_sums = terms_.back().node == kNone;
  const Search::End end = has_new_sums || next_weight > 0
                              ? improver_->search_briefly(assumptions, kFailsBeforeMovingOn)
                              : improver_->search_under(assumptions, work);
  if (end == Search::End::kExhausted) return relax(improver_->search().small_core());
  if (has_new_sums) return rebuild();
  least_weight_ = (next_weight + 1) / 2;
  finished_ = next_weight == 0 && end == Search::End::kEnough;
}

void CoreSearch::relax(const Decisions& core) {
  Decisions clause;
  for (const Decision& assumption : core) clause.push_back(assumption.opposite());
  improver_->search().add_clause(clause);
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
