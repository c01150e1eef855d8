#include "runtime/questions/walk_interleaving.hpp"

#include <algorithm>
#include <cmath>

namespace becc::rt {
namespace {

constexpr uint64_t kWorkPerTurn = 4000;
constexpr double kReadsAtEqualTime = 12;  // per unit of the search's work

}  // namespace

WalkInterleaving::WalkInterleaving(const Search& search, Shared& shared)
    : search_(search),
      shared_(shared),
      walker_(shared.tree),
      first_work_(search.work()),
      first_progress_(search.progress()),
      last_turn_(first_work_),
      next_turn_(first_work_ + kWorkPerTurn) {}

double WalkInterleaving::bias() const {
  const auto rest_after = [](uint64_t spent, double progress) {
    return static_cast<double>(spent) * (1 / std::clamp(progress, 1e-30, 0.9) - 1);
  };
  if (walker_.state().reads == 0) return 1;
  return kReadsAtEqualTime * rest_after(search_.work() - first_work_, search_.progress() - first_progress_) /
         rest_after(walker_.state().reads, walker_.progress());
}

double WalkInterleaving::reads_per_work() const {
  constexpr double kMaxShare = 32;
  constexpr double kMaxAgainstLearning = 4;  // whose progress says little
  return kReadsAtEqualTime * std::clamp(std::pow(bias(), 3), 1 / kMaxShare,
                                        search_.engine().learns() ? kMaxAgainstLearning : kMaxShare);
}

bool WalkInterleaving::walk(const std::function<bool()>& should_stop) {
  constexpr uint64_t kReadsPerPoll = 100'000;
  const uint64_t limit =
      walker_.state().reads +
      static_cast<uint64_t>(static_cast<double>(search_.work() - last_turn_) * reads_per_work());
  last_turn_ = search_.work();
  next_turn_ = last_turn_ + kWorkPerTurn;
  while (walker_.state().reads < limit && !should_stop()) {
    const WalkEnd end = walker_.advance(std::min(kReadsPerPoll, limit - walker_.state().reads));
    if (end == WalkEnd::kPaused) continue;
    next_turn_ = UINT64_MAX;
    if (end == WalkEnd::kReached) solution_ = walker_.solution();
    return solution_ || --shared_.walking == 0;
  }
  return false;
}

}  // namespace becc::rt
