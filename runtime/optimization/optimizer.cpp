#include "runtime/optimization/optimizer.hpp"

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

Optimizer::Optimizer(Contest& contest, const SolverOptions& options, unsigned thread,
                     std::function<bool(const Counters&)> should_stop)
    : contest_(contest),
      options_(options),
      thread_(thread),
      should_stop_([this, ask = std::move(should_stop)] { return ask(statistics()); }),
      prover_(contest, contest.model, options, should_stop_, Improver::Wants::kBetter) {}

Counters Optimizer::statistics() const {
  return sum_of(prover_.search().statistics(),
                sum_of(wanderer_ ? wanderer_->statistics() : Counters(),
                       core_search_ ? core_search_->statistics() : Counters()));
}

void Optimizer::run(uint64_t first_turn) try {
  constexpr uint64_t kFailsFromTheStart = 1000;
  constexpr double kGrowth = 1.05;
  if (!contest_.start.empty() && prover_.catch_up()) prover_.explore(contest_.start, kFailsFromTheStart);
  Share wandering{0.6, 5, 2};
  if (options_.threads > 1) wandering = thread_ % 2 == 0 ? Share{0.05, 0.5} : Share{3, 10};
  Share ascending{0.1, 0.5};
  Share relaxing{0.1, 2, 1};
  for (auto turn = static_cast<double>(first_turn); prover_.catch_up(); turn *= kGrowth) {
    descend(static_cast<uint64_t>(turn));
    if (contest_.strategies.jumps) jump(static_cast<uint64_t>(turn));
    if (contest_.strategies.neighbourhoods) wandering.record(wander(wandering.of(turn)));
    if (contest_.strategies.cores) relaxing.record(relax(relaxing.of(turn)));
    if (contest_.strategies.probing) ascending.record(ascend(ascending.of(turn)));
  }
} catch (const Stopped&) {
  return;  // the incumbent holds all that was found
}

/// Branch and bound. While solutions come easily, each must beat the last by twice as much.
void Optimizer::descend(uint64_t work) {
  constexpr uint64_t kProbesPerTurn = 8;
  const uint64_t limit = prover_.search().work() + work;
  for (bool first = true; (first || prover_.search().work() < limit) && prover_.catch_up(); first = false) {
    const auto [ceiling, floor, best] = prover_.standing();
    step_down_ = best && contest_.strategies.probing ? std::min(step_down_, (ceiling - floor) / 2) : 0;
    const End end = prover_.probe(
        ceiling - 1 - step_down_,
        step_down_ > 0 ? work / kProbesPerTurn : limit - std::min(limit, prover_.search().work()));
    step_down_ = end == End::kEnough ? 2 * step_down_ + 1 : step_down_ / 8;
  }
}

void Optimizer::jump(uint64_t work) {
  constexpr uint64_t kFailsFromAHint = 100;
  if (!prover_.catch_up() || prover_.standing().best) return jumper_.reset();
  if (!jumper_)
    jumper_ = std::make_unique<Jumper>(contest_.model, prover_.search().domains(), contest_.goal.node(),
                                       options_.seed);
  if (jumper_->jump(work, should_stop_)) prover_.explore(jumper_->hint(), kFailsFromAHint);
}

/// Refutes scores from the floor up, in growing steps. A tight limit also leads search to good solutions.
bool Optimizer::ascend(uint64_t work) {
  const uint64_t limit = prover_.search().work() + work;
  bool paid = false;
  for (End end = End::kExhausted;
       end != End::kStopped && prover_.search().work() <= limit && prover_.catch_up();) {
    const auto [ceiling, floor, best] = prover_.standing();
    step_up_ = std::min(step_up_, (ceiling - floor) / 2);
    end = prover_.probe(floor + step_up_, limit - std::min(limit, prover_.search().work()));
    paid |= end != End::kStopped;
    step_up_ = end == End::kExhausted ? 2 * step_up_ + 1 : step_up_ / 4;
  }
  return paid;
}

bool Optimizer::relax(uint64_t work) {
  if (!contest_.sum || contest_.model.has_dear_explanations || !prover_.catch_up() ||
      !prover_.standing().best)
    return false;
  if (!core_search_)
    core_search_ = std::make_unique<CoreSearch>(contest_, *contest_.sum, options_, should_stop_);
  return core_search_->advance(work);
}

bool Optimizer::wander(uint64_t work) {
  if (!prover_.standing().best) return false;
  if (!wanderer_) wanderer_ = std::make_unique<Wanderer>(contest_, options_, should_stop_);
  return wanderer_->wander(work);
}

}  // namespace becc::rt
