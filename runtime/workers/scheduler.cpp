#include "runtime/workers/scheduler.hpp"

#include <algorithm>
#include <cmath>

#include "runtime/parameters/parameters.hpp"

namespace becc::rt {
namespace {

/// The least wins if the limits cross.
double within_limits(double value, const Share& share) {
  return std::max(std::min(value, share.max), share.min);
}

}  // namespace

void Scheduler::add(Share share) {
  share.now = within_limits(share.now, share);
  clients_.push_back({share});
}

Scheduler::Turn Scheduler::next() {
  while (true) {
    if (next_ == clients_.size()) {
      if (round_shares_ > 0) {
        slice_ += growth_ * round_work_ / round_shares_;
      } else {
        skip_idle_rounds();
      }
      next_ = 0;
      round_work_ = round_shares_ = 0;
    }
    Client& client = clients_[next_++];
    client.credit += client.share.now * slice_;
    constexpr double kEndless = 1e18;
    if (client.credit > 0)
      return {next_ - 1, static_cast<uint64_t>(std::ceil(std::min(client.credit, kEndless)))};
  }
}

/// If all who have work sit out, the rounds until the first is back would take time and do nothing.
void Scheduler::skip_idle_rounds() {
  double rounds = HUGE_VAL;
  for (const auto& [share, credit] : clients_) {
    if (credit < 0 && share.now > 0) rounds = std::min(rounds, std::floor(-credit / (share.now * slice_)));
  }
  if (rounds == HUGE_VAL) return;
  for (auto& [share, credit] : clients_) credit = std::min(credit + rounds * share.now * slice_, 0.0);
}

void Scheduler::record(const Progress& progress) {
  auto& [share, credit] = clients_[next_ - 1];
  const auto work = static_cast<double>(progress.work);
  credit = std::min(credit - work, 0.0);
  round_work_ += work;
  round_shares_ += work > 0 ? share.now : 0;
  const double decay = work > 0 ? params.scheduler_decay : 1;
  const double earned = share.now * (progress.has_improved ? params.scheduler_reward : decay);
  share.now = within_limits(progress.wanted_share.value_or(earned), share);
}

}  // namespace becc::rt
