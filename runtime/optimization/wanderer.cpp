#include "runtime/optimization/wanderer.hpp"

namespace becc::rt {
namespace {

constexpr uint64_t kFailsPerNeighbourhood = 40;

/// Under so many assumptions, the policy would not see what learning gains.
SolverOptions learning(SolverOptions options) {
  if (options.learning == Learning::kAuto) options.learning = Learning::kOn;
  return options;
}

}  // namespace

Wanderer::Wanderer(Contest& contest, const SolverOptions& options, std::function<bool()> should_stop)
    : contest_(contest),
      improver_(contest, contest.model, learning(options), std::move(should_stop), Improver::Wants::kNoWorse),
      neighbourhoods_(contest.model, contest.goal.node(), options),
      restarts_(options.plan ? options.plan->restarts : std::nullopt),
      random_(options.seed) {}

bool Wanderer::wander(uint64_t work) {
  const Search& search = improver_.search();
  bool improved = false;
  for (uint64_t spent = 0; spent <= work && improver_.catch_up();) {
    if (improver_.standing().ceiling < current_score_) current_ = *improver_.standing().best;
    current_score_ = improver_.standing().ceiling;
    const uint64_t before = search.work();
    const Search::End end = try_to_improve();
    using enum Neighbourhoods::Outcome;
    neighbourhoods_.record(end == Search::End::kEnough    ? kImproved
                           : end == Search::End::kStopped ? kUnfinished
                                                          : kExhausted,
                           search.work() - before + current_.size());
    if (end != Search::End::kEnough && random_() % 2 == 0 && improver_.catch_up()) step_aside();
    improved |= end == Search::End::kEnough;
    spent += search.work() - before + current_.size();
  }
  return improved;
}

Search::End Wanderer::try_to_improve() {
  Decisions wishes = neighbourhoods_.next(current_);
  if (const auto better = contest_.goal.at_most(improver_.search().domains(), current_score_ - 1))
    wishes.insert(wishes.begin(), *better);
  const bool follows = contest_.strategies.guidance && random_() % 2 == 0;
  improver_.search().values().follow(follows ? &current_ : nullptr);
  return improver_.explore(wishes, next_fail_limit());
}

/// Under planned restarts, each neighbourhood is one run.
uint64_t Wanderer::next_fail_limit() {
  constexpr double kEndless = 1e18;
  const double planned = restarts_ ? planned_cutoff(*restarts_, ++runs_) : kEndless;
  return planned < kEndless ? static_cast<uint64_t>(planned) : kFailsPerNeighbourhood;
}

/// One of the freed variables must change.
void Wanderer::step_aside() {
  Decisions wishes = neighbourhoods_.next(current_);
  if (const std::optional<Decision> change = neighbourhoods_.some_change(current_))
    wishes.insert(wishes.begin(), *change);
  improver_.search().values().follow(&current_);
  if (improver_.explore(wishes, kFailsPerNeighbourhood / 2) == Search::End::kEnough)
    current_ = values_of_solution(improver_.search().domains(), contest_.model.image().variable_nodes());
}

}  // namespace becc::rt
