#include "runtime/optimization/optimizer.hpp"

#include "runtime/parameters/parameters.hpp"

namespace becc::rt {
namespace {

using End = Search::End;

/// A strategy's share of the work, which doubles when it pays and sinks back when it does not.
struct Share {
  double least;
  double most;
  double now = least;

  void record(bool paid) { now = paid ? std::min(2 * now, most) : std::max(0.7 * now, least); }
  [[nodiscard]] uint64_t of(double turn) const { return static_cast<uint64_t>(now * turn); }
};

}  // namespace

Optimizer::Optimizer(SharedState& shared, const SolverOptions& options, unsigned thread,
                     std::function<bool(const SearchStatistics&)> should_stop)
    : shared_(shared),
      options_(options),
      thread_(thread),
      should_stop_([this, ask = std::move(should_stop)] { return ask(statistics()); }),
      complete_(shared, shared.model, options, should_stop_, ObjectiveSearch::Wants::kBetter) {}

SearchStatistics Optimizer::statistics() const {
  return sum_of(complete_.search().statistics(),
                sum_of(lns_ ? lns_->statistics() : SearchStatistics(),
                       core_guided_search_ ? core_guided_search_->statistics() : SearchStatistics()));
}

void Optimizer::run(uint64_t first_turn) try {
  constexpr double kGrowth = 1.05;
  if (!shared_.start.empty() && complete_.catch_up()) complete_.explore(shared_.start, params.start_fails);
  Share lns_share{0.6, 5, 2};
  if (options_.threads > 1) lns_share = thread_ % 2 == 0 ? Share{0.05, 0.5} : Share{3, 10};
  Share probing_share{0.1, 0.5};
  Share core_share{0.1, 2, 1};
  for (auto turn = static_cast<double>(first_turn); complete_.catch_up(); turn *= kGrowth) {
    branch_and_bound(static_cast<uint64_t>(turn));
    if (shared_.strategies.jumps) jump(static_cast<uint64_t>(turn));
    if (shared_.strategies.neighbourhoods) lns_share.record(search_neighbourhoods(lns_share.of(turn)));
    if (shared_.strategies.cores) core_share.record(search_cores(core_share.of(turn)));
    if (shared_.strategies.probing) probing_share.record(probe_from_below(probing_share.of(turn)));
  }
} catch (const Stopped&) {
  return;  // the incumbent holds all that was found
}

/// Branch and bound. While solutions come easily, each must beat the last by twice as much.
void Optimizer::branch_and_bound(uint64_t work) {
  const uint64_t limit = complete_.search().work() + work;
  for (bool first = true; (first || complete_.search().work() < limit) && complete_.catch_up();
       first = false) {
    const auto [upper, lower, best] = complete_.objective_bounds();
    step_down_ = best && shared_.strategies.probing ? std::min(step_down_, (upper - lower) / 2) : 0;
    const End end = complete_.probe(
        upper - 1 - step_down_,
        step_down_ > 0 ? work / params.probes_per_slice : limit - std::min(limit, complete_.search().work()));
    step_down_ = end == End::kEnough ? 2 * step_down_ + 1 : step_down_ / 8;
  }
}

void Optimizer::jump(uint64_t work) {
  if (!complete_.catch_up() || complete_.objective_bounds().best) return feasibility_jump_.reset();
  if (!feasibility_jump_)
    feasibility_jump_ = std::make_unique<FeasibilityJump>(shared_.model, complete_.search().domains(),
                                                          shared_.objective_view.node(), options_.seed);
  if (feasibility_jump_->jump(work, should_stop_))
    complete_.explore(feasibility_jump_->hint(), params.jump_hint_fails);
}

/// Refutes objectives from the lower bound up, in growing steps. A tight limit also leads search to good
/// solutions.
bool Optimizer::probe_from_below(uint64_t work) {
  const uint64_t limit = complete_.search().work() + work;
  bool paid = false;
  for (End end = End::kExhausted;
       end != End::kStopped && complete_.search().work() <= limit && complete_.catch_up();) {
    const auto [upper, lower, best] = complete_.objective_bounds();
    step_up_ = std::min(step_up_, (upper - lower) / 2);
    end = complete_.probe(lower + step_up_, limit - std::min(limit, complete_.search().work()));
    paid |= end != End::kStopped;
    step_up_ = end == End::kExhausted ? 2 * step_up_ + 1 : step_up_ / 4;
  }
  return paid;
}

bool Optimizer::search_cores(uint64_t work) {
  if (!shared_.sum || shared_.model.has_expensive_explanations || !complete_.catch_up() ||
      !complete_.objective_bounds().best)
    return false;
  if (!core_guided_search_)
    core_guided_search_ = std::make_unique<CoreGuidedSearch>(shared_, *shared_.sum, options_, should_stop_);
  return core_guided_search_->advance(work);
}

bool Optimizer::search_neighbourhoods(uint64_t work) {
  if (!complete_.objective_bounds().best) return false;
  if (!lns_) lns_ = std::make_unique<Lns>(shared_, options_, should_stop_);
  return lns_->search_neighbourhoods(work);
}

}  // namespace becc::rt
