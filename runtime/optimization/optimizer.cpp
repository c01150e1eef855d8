#include "runtime/optimization/optimizer.hpp"

#include "runtime/parameters/parameters.hpp"
#include "runtime/scheduling/dispatching.hpp"
#include "runtime/search/first_schedule.hpp"

namespace becc::rt {
namespace {

using End = Search::End;

constexpr const char* kBranchAndBound = "branch and bound";

}  // namespace

thread_local Finder Finder::current{"", 0};

Optimizer::Optimizer(SharedState& shared, const SolverOptions& options, unsigned thread,
                     std::function<bool(const SearchStatistics&)> should_stop)
    : shared_(shared),
      options_(options),
      thread_(thread),
      role_(role_of(thread, options.threads)),
      should_stop_([this, ask = std::move(should_stop)] { return ask(statistics()); }),
      complete_(shared, shared.model, options, should_stop_, ObjectiveSearch::Wants::kBetter) {}

SearchStatistics Optimizer::statistics() const {
  SearchStatistics own = sum_of(complete_.search().statistics(), dispatching_);
  own.work += jump_work_;
  if (lp_search_) own = sum_of(own, lp_search_->statistics());
  return sum_of(own, sum_of(local_ ? local_->search().statistics() : SearchStatistics(),
                            core_guided_search_ ? core_guided_search_->statistics() : SearchStatistics()));
}

std::vector<Worker> Optimizer::workers() {
  std::vector<Worker> all;
  const auto add = [&](const char* name, bool is_wanted, double factor, Share share,
                       Progress (Optimizer::*advance)(uint64_t)) {
    if (!is_wanted || factor == 0) return;
    all.push_back({{factor * share.now, factor * share.min, factor * share.max}, [=, this](uint64_t work) {
                     Finder::current = {name, thread_};
                     Progress progress = (this->*advance)(work);
                     if (progress.wanted_share) *progress.wanted_share *= factor;
                     Finder::current.worker = kBranchAndBound;
                     return progress;
                   }});
  };
  const Strategies& wanted = shared_.strategies;
  add(kBranchAndBound, true, role_.branch_and_bound, {1}, &Optimizer::branch_and_bound);
  add("feasibility jump", wanted.jumps, role_.branch_and_bound,
      {params.jump_share, params.jump_min_share, params.jump_share}, &Optimizer::jump);
  add("LNS", wanted.neighbourhoods, role_.lns, {params.lns_share, params.lns_min_share, params.lns_max_share},
      &Optimizer::search_neighbourhoods);
  add("core-guided search", wanted.cores && shared_.sum, role_.cores,
      {params.core_share, params.core_min_share, params.core_max_share}, &Optimizer::search_cores);
  add("objective probing", wanted.probing, role_.probing,
      {params.probing_min_share, params.probing_min_share, params.probing_max_share},
      &Optimizer::probe_from_below);
  add("branch and cut", wanted.relaxation && shared_.model.image().is_relaxed && params.lp_max_share > 0,
      role_.branch_and_cut, {params.lp_share, params.lp_min_share, params.lp_max_share},
      &Optimizer::branch_and_cut);
  return all;
}

void Optimizer::run() try {
  Finder::current = {"starting values", thread_};
  if (!shared_.start.empty() && complete_.catch_up()) complete_.explore(shared_.start, params.start_fails);
  Finder::current.worker = "propagation";
  if (complete_.catch_up() && thread_ == 0 && shared_.strategies.jumps &&
      has_resources(shared_.model.image()))
    offer_a_schedule();
  interleave(workers(), Scheduler(params.optimize_first_slice, params.optimize_growth),
             [&] { return complete_.catch_up(); });
} catch (const Stopped&) {
  return;  // the incumbent holds all that was found
}

void Optimizer::offer_a_schedule() {
  Finder::current.worker = "dispatching";
  FirstSchedule schedule(complete_.search().engine(), options_, shared_.stop, shared_.premises);
  if (const Domains* const solution = schedule.complete(&shared_.costs, should_stop_))
    shared_.incumbent.offer(shared_.objective_view.least(*solution), *solution);
  dispatching_ = schedule.statistics();
}

/// While solutions come easily, objective probing from above makes each beat the last by twice as much.
Progress Optimizer::branch_and_bound(uint64_t work) {
  const uint64_t before = complete_.search().work();
  uint64_t spent = 0;
  for (; spent < work && complete_.catch_up(); spent = complete_.search().work() - before) {
    const auto [upper, lower, best] = complete_.objective_bounds();
    step_down_ = best && shared_.strategies.probing ? std::min(step_down_, (upper - lower) / 2) : 0;
    const End end = complete_.probe(upper - 1 - step_down_,
                                    step_down_ > 0 ? work / params.probes_per_slice : work - spent);
    step_down_ = end == End::kEnough ? 2 * step_down_ + 1 : step_down_ / params.probing_retreat_above;
  }
  return {spent};
}

ObjectiveSearch& Optimizer::local() {
  if (!local_)
    local_ = std::make_unique<ObjectiveSearch>(shared_, shared_.model, options_, should_stop_,
                                               ObjectiveSearch::Wants::kNoWorse);
  return *local_;
}

Progress Optimizer::jump(uint64_t work) {
  if (complete_.objective_bounds().best) {
    feasibility_jump_.reset();
    return {};
  }
  // A second search is worth its set-up only if the first would refuse the result.
  ObjectiveSearch& checker = shared_.model.image().symmetry_breakers.empty() ? complete_ : local();
  if (!checker.catch_up()) return {};
  if (!feasibility_jump_)
    feasibility_jump_ = std::make_unique<FeasibilityJump>(shared_.model, checker.search().domains(),
                                                          shared_.objective_view.node(), options_.seed);
  const uint64_t before = checker.search().work() + jump_work_;
  if (feasibility_jump_->jump(work, should_stop_))
    checker.explore(feasibility_jump_->hint(), params.jump_hint_fails);
  jump_work_ = feasibility_jump_->work();
  return {checker.search().work() + jump_work_ - before};
}

Progress Optimizer::search_neighbourhoods(uint64_t work) {
  if (!complete_.objective_bounds().best) return {};
  if (!lns_) lns_ = std::make_unique<Lns>(shared_, options_, local());
  return lns_->advance(work);
}

Progress Optimizer::search_cores(uint64_t work) {
  if (!core_guided_search_)
    core_guided_search_ = std::make_unique<CoreGuidedSearch>(shared_, *shared_.sum, options_, should_stop_);
  return core_guided_search_->advance(work);
}

Progress Optimizer::branch_and_cut(uint64_t work) {
  if (!lp_search_ && statistics().work < params.lp_delay * set_up_work(shared_.model.image())) return {};
  if (!lp_search_)
    lp_search_ = std::make_unique<LpSearch>(shared_, options_, should_stop_, role_.cuts_from_below);
  return lp_search_->advance(work);
}

/// Objective probing: refutes objectives from the lower bound up, in growing steps. A tight limit also leads
/// search to good solutions.
Progress Optimizer::probe_from_below(uint64_t work) {
  const uint64_t before = complete_.search().work();
  Progress progress;
  for (End end = End::kExhausted; end != End::kStopped && progress.work < work && complete_.catch_up();) {
    end = complete_.probe_from_below(work - progress.work);
    progress = {complete_.search().work() - before, progress.has_improved || end != End::kStopped};
  }
  return progress;
}

}  // namespace becc::rt
