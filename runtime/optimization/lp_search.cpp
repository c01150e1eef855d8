#include <cmath>

#include "runtime/optimization/lp_search.hpp"

namespace becc::rt {
namespace {

/// A view that differs from the objective by a constant, or kNone.
ViewId view_of(const ObjectiveView& objective, const Model& model) {
  const std::span<const Value> values = objective.values();
  for (const ViewId view : model.views.on(objective.node())) {
    const ValueMap* const map = model.views[view].map;
    if (map == nullptr ||
        std::ranges::equal(
            map->values, values, {}, [&](int64_t own) { return Int128{own} - map->values[0]; },
            [&](Value own) { return Int128{own} - values[0]; }))
      return objective.sign() > 0 ? view : negated(view);
  }
  return kNone;
}

}  // namespace

LpSearch::LpSearch(SharedState& shared, const SolverOptions& options, std::function<bool()> should_stop,
                   bool from_below)
    : shared_(shared),
      search_(shared, shared.model, LpGuide::options_for(options), std::move(should_stop),
              ObjectiveSearch::Wants::kBetter),
      from_below_(from_below) {}

Progress LpSearch::advance(uint64_t work) {
  const Search& search = search_.search();
  const uint64_t start = search.work();
  const Int128 lower = shared_.incumbent.objective_bounds().lower;
  bool has_solution = false;
  if (guide_) guide_->relaxation().allow(work);
  while (search.work() - start < work && (search_.can_go_on() || search_.catch_up())) {
    const uint64_t left = work - std::min(work, search.work() - start);
    has_solution |=
        (search_.can_go_on() ? search_.search_until_restart(left) : start_run(left)) == Search::End::kEnough;
  }
  if (!search_.can_go_on() && search_.catch_up() && guide_ && guide_->relaxation().is_tight())
    own_lower_ = search_.objective_bounds().lower;
  bonus_ = has_solution || search_.objective_bounds().lower > lower ? 1 : bonus_ * params.lp_bonus_decay;
  return {.work = search.work() - start, .wanted_share = wanted_share()};
}

double LpSearch::wanted_share() const {
  if (!guide_) return params.lp_share;
  // A first solution counts for more than any bound.
  if (!search_.objective_bounds().best)
    return std::min(std::max(bonus_ * params.lp_share, guide_->earned_share()), params.lp_satisfy_max_share);
  // Where it has closed nearly all of the gap, its solutions are nearly integral too.
  const double closed =
      static_cast<double>(own_lower_ - first_lower_) /
      static_cast<double>(std::max<Int128>(shared_.incumbent.objective_bounds().upper - first_lower_, 1));
  return std::max({bonus_ * params.lp_share, guide_->earned_share(),
                   params.lp_max_share * std::pow(closed, params.lp_share_steepness)});
}

Search::End LpSearch::start_run(uint64_t work) {
  if (!guide_) {
    guide_.emplace(search_.search().engine(), view_of(shared_.objective_view, shared_.model));
    guide_->relaxation().allow(work);
    own_lower_ = first_lower_ = search_.objective_bounds().lower;
  }
  if (guide_->relaxation().tighten_root() || !search_.catch_up()) return Search::End::kStopped;

  search_.follow([this] { return guide_->suggest(); });
  if (from_below_) return search_.probe_from_below(work);
  const uint64_t run = runs_++ % 4;
  if (run == 0 && shared_.strategies.neighbourhoods) return search_neighbourhood(work);
  if (run == 2) search_.follow(nullptr);
  return search_.search_until_restart(work);
}

/// RINS (Danna, Rothberg and Le Pape, 2005), or without an incumbent RENS (Berthold, 2014).
Search::End LpSearch::search_neighbourhood(uint64_t work) {
  Decisions kept = guide_->agreement(search_.objective_bounds().best.get());
  if (kept.empty() || kept == last_neighbourhood_) return Search::End::kStopped;
  Engine& engine = search_.search().engine();
  guide_->relaxation().set_paused(true);
  engine.try_to_assume(kept, [] { return false; });
  guide_->relaxation().set_paused(false);
  last_neighbourhood_ = std::move(kept);
  return search_.search_under(Decisions(engine.assumptions()), work);
}

}  // namespace becc::rt
