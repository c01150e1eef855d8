#include "runtime/questions/jump_worker.hpp"

namespace becc::rt {

Progress JumpWorker::advance(uint64_t work, const std::function<bool()>& should_stop) {
  Engine& engine = search_.engine();
  const uint64_t before = statistics().work;
  if (!engine.establish({})) return {};
  if (!jump_) jump_.emplace(engine.model(), engine.domains(), kNone, seed_);
  if (jump_->jump(work, should_stop) && engine.try_to_assume(jump_->hint(), should_stop)) {
    const uint64_t limit = search_.statistics().fails + params.jump_hint_fails;
    const auto is_spent = [&] { return search_.statistics().fails >= limit || should_stop(); };
    has_solution_ = search_.run(Decisions(engine.assumptions()), {[] { return false; }, is_spent}) ==
                    Search::End::kEnough;
  }
  return {statistics().work - before};
}

SearchStatistics JumpWorker::statistics() const {
  SearchStatistics own = search_.statistics();
  own.work += jump_ ? jump_->work() : 0;
  return own;
}

}  // namespace becc::rt
