#include "runtime/optimization/lns.hpp"

#include "runtime/parameters/parameters.hpp"

namespace becc::rt {

Lns::Lns(SharedState& shared, const SolverOptions& options, ObjectiveSearch& search)
    : shared_(shared),
      search_(search),
      neighbourhoods_(shared.model, shared.objective_view.node(), options),
      restarts_(options.plan ? options.plan->restarts : std::nullopt),
      random_(options.seed) {}

Progress Lns::advance(uint64_t work) {
  const Search& search = search_.search();
  const uint64_t start = search.work();
  bool improved = false;
  while (search.work() - start < work && search_.catch_up()) {
    if (search_.objective_bounds().upper < current_objective_) current_ = *search_.objective_bounds().best;
    current_objective_ = search_.objective_bounds().upper;
    const uint64_t before = search.work();
    const Search::End end = try_to_improve();
    using enum Neighbourhoods::Outcome;
    neighbourhoods_.record(end == Search::End::kEnough    ? kImproved
                           : end == Search::End::kStopped ? kUnfinished
                                                          : kExhausted,
                           search.work() - before);
    if (end != Search::End::kEnough && random_() % 2 == 0 && search_.catch_up()) move_sideways();
    improved |= end == Search::End::kEnough;
  }
  return {search.work() - start, improved};
}

Decisions Lns::next_neighbourhood() {
  search_.search().engine().meter().add(params.work_operand * current_.size());
  return neighbourhoods_.next(current_);
}

Search::End Lns::try_to_improve() {
  Decisions assumptions = next_neighbourhood();
  if (const auto better = shared_.objective_view.at_most(search_.search().domains(), current_objective_ - 1))
    assumptions.insert(assumptions.begin(), *better);
  const bool follows = shared_.strategies.guidance && random_() % 2 == 0;
  search_.search().brancher().values().follow(follows ? &current_ : nullptr);
  return search_.explore(assumptions, next_fail_limit());
}

/// Under planned restarts, each neighbourhood is one run.
uint64_t Lns::next_fail_limit() {
  constexpr double kEndless = 1e18;
  const double planned = restarts_ ? planned_cutoff(*restarts_, ++runs_) : kEndless;
  return planned < kEndless ? static_cast<uint64_t>(planned) : params.lns_fails;
}

/// One of the freed variables must change.
void Lns::move_sideways() {
  Decisions assumptions = next_neighbourhood();
  if (const std::optional<Decision> change = neighbourhoods_.some_change(current_))
    assumptions.insert(assumptions.begin(), *change);
  search_.search().brancher().values().follow(&current_);
  if (search_.explore(assumptions, params.lns_fails / 2) == Search::End::kEnough)
    current_ = values_of_solution(search_.search().domains(), shared_.model.image().variable_nodes());
}

}  // namespace becc::rt
