#include "runtime/search/first_schedule.hpp"

#include "runtime/scheduling/dispatching.hpp"

namespace becc::rt {

FirstSchedule::FirstSchedule(Engine& engine, const SolverOptions& options, StopCondition* stop,
                             std::span<const Decisions> premises) {
  const Decisions starts = dispatch(engine.model(), engine.primitives()->bounds(), engine.meter());
  if (starts.empty()) return;
  engine.meter().charge(set_up_work(engine.model().image()));
  search_.emplace(engine.model(), options, nullptr, stop);
  search_->engine().allow_symmetric_solutions();
  for (const Decisions& premise : premises) search_->engine().add_premise(premise);
  for (const Decision& start : starts) search_->engine().add_premise({start});
}

const Domains* FirstSchedule::complete(const ValueCosts* costs, const std::function<bool()>& should_stop) {
  if (!search_) return nullptr;
  search_->brancher().values().favour(costs);
  const uint64_t work = params.dispatch_effort * set_up_work(search_->engine().model().image());
  const auto is_spent = [&] {
    return search_->statistics().fails >= params.dispatch_fails || search_->work() > work || should_stop();
  };
  return search_->run({}, {[] { return false; }, is_spent}) == Search::End::kEnough ? &search_->domains()
                                                                                    : nullptr;
}

}  // namespace becc::rt
