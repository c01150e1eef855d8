#include "runtime/questions/walk_worker.hpp"

#include <algorithm>
#include <cmath>

namespace becc::rt {

WalkWorker::WalkWorker(const Search& search, Shared& shared, Goal goal)
    : search_(search),
      shared_(shared),
      walker_(shared.tree),
      goal_(goal),
      first_work_(search.work()),
      first_progress_(search.progress()) {}

double WalkWorker::lead() const {
  const auto rest_after = [](uint64_t spent, double progress) {
    return static_cast<double>(spent) * (1 / std::clamp(progress, 1e-30, 0.9) - 1);
  };
  if (work() == 0) return 1;
  return rest_after(search_.work() - first_work_, search_.progress() - first_progress_) /
         rest_after(work(), walker_.progress());
}

Progress WalkWorker::advance(uint64_t allowed, const std::function<bool()>& should_stop) {
  const uint64_t before = work();
  while (!is_done_ && work() - before < allowed && !should_stop()) {
    const uint64_t until_poll = std::min(params.work_per_poll, allowed - (work() - before));
    const WalkEnd end = walker_.advance(until_poll / params.work_trie_read + 1);
    const bool is_counted = end == WalkEnd::kReached && goal_ == Goal::kCount;
    count_ += is_counted ? 1 : 0;
    if (end == WalkEnd::kPaused || is_counted) continue;
    is_done_ = true;
    if (end == WalkEnd::kReached) solution_ = walker_.solution();
    has_settled_ = solution_ || --shared_.walking == 0;
  }
  const double wanted_share = std::pow(lead(), params.walk_share_exponent);
  // The progress of a search that learns says little.
  return {.work = work() - before,
          .wanted_share = search_.engine().learns() ? std::min(wanted_share, params.walk_max_share_learning)
                                                    : wanted_share};
}

}  // namespace becc::rt
