#include "runtime/questions/lp_worker.hpp"

namespace becc::rt {

Progress LpWorker::advance(uint64_t work, const std::function<bool()>& should_stop) {
  const uint64_t before = search_.work();
  if (!has_started_ && !search_.engine().establish({})) {
    end_ = Search::End::kExhausted;
    return {};
  }
  if (!guide_) guide_.emplace(search_.engine(), kNone);
  guide_->relaxation().allow(work);
  if (has_started_ || !guide_->relaxation().tighten_root()) {
    const Search::Hooks hooks{[] { return false; },
                              [&] { return search_.work() - before >= work || should_stop(); },
                              [&] { return guide_->suggest(); }};
    end_ = std::exchange(has_started_, true) ? search_.resume(hooks) : search_.run({}, hooks);
  }
  return {.work = search_.work() - before,
          .wanted_share = has_started_ ? guide_->earned_share() : params.lp_satisfy_share};
}

}  // namespace becc::rt
