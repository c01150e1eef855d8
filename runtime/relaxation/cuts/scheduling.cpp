// Cuts for a resource of capacity C. The energy of the tasks that lie within a span fits into it. And tasks
// of energy e[j] = p[j] * h[j], which cannot start before t, finish no sooner than if they filled the
// resource from t on (Queyranne, Mathematical Programming 1993):
//
//     sum(e[j] * (start[j] + p[j] / 2)) >= E * (t + E / 2C), where E = sum(e[j])
#include <cmath>

#include "runtime/relaxation/cuts/cuts.hpp"

namespace becc::rt {
namespace {

/// A task by its bounds at the root.
struct RootTask {
  const Linearization::Task* task;
  int64_t earliest_start;
  int64_t latest_end;
  int64_t length;
  int64_t least_energy;
  double start;  // at the point
  double energy;
};

/// The best prefix, in the order of the point's midpoints.
void separate_completion_times(CutRound& round, std::span<const RootTask> tasks, int64_t from,
                               int64_t capacity) {
  std::vector<const RootTask*> chosen;
  double energy = 0;
  double moment = 0;
  double norm = 0;
  std::pair<double, size_t> best{params.cuts_min_efficacy, 0};
  for (const RootTask& each : tasks) {
    if (each.earliest_start < from || each.least_energy == 0) continue;
    const auto own = static_cast<double>(each.least_energy);
    chosen.push_back(&each);
    energy += own;
    moment += own * (each.start + static_cast<double>(each.length) / 2 - static_cast<double>(from));
    norm += own * own;
    best = std::max(best, {(energy * energy / (2 * static_cast<double>(capacity)) - moment) / std::sqrt(norm),
                           chosen.size()});
  }
  if (best.second == 0 || energy > 0x1p40) return;
  // Times 2 and rounded up, which keeps the numbers small.
  Int128 total = 0;
  for (const RootTask* const each : std::span(chosen).first(best.second)) {
    total += each->least_energy;
    each->task->start.add_to(round.sum, -2 * Int128{each->least_energy});
    round.sum.add_constant(Int128{each->least_energy} * (2 * from - each->length));
  }
  round.sum.add_constant(-floor_quotient(-total * total, capacity));
  round.offer(round.sum.take());
}

/// The tasks come by ascending latest end.
void separate_energy(CutRound& round, std::span<const RootTask> tasks, int64_t from, int64_t capacity) {
  double energy = 0;
  std::pair<double, int64_t> worst{0, 0};
  for (const RootTask& each : tasks) {
    if (each.earliest_start < from) continue;
    energy += each.energy;
    worst =
        std::max(worst, {energy - static_cast<double>(capacity * (each.latest_end - from)), each.latest_end});
  }
  if (worst.first <= 0) return;
  for (const RootTask& each : tasks) {
    if (each.earliest_start >= from && each.latest_end <= worst.second)
      each.task->energy.add_to(round.sum, 1);
  }
  round.sum.add_constant(-Int128{capacity} * (worst.second - from));
  round.offer(round.sum.take());
}

}  // namespace

void separate_scheduling_cuts(CutRound& round, const Linearization::Resource& resource,
                              const Bounds& bounds) {
  const auto least = [&](ViewId view) { return view == kNone ? 1 : bounds.lower_at_root(view); };
  const auto most = [&](ViewId view) { return view == kNone ? 1 : -bounds.lower_at_root(negated(view)); };
  const int64_t capacity = most(resource.capacity);
  if (capacity <= 0) return;
  std::vector<RootTask> by_end;
  std::vector<int64_t> starts;
  for (const Linearization::Task& task : resource.tasks) {
    const auto [start, length, height] = task.views;
    by_end.push_back({&task, starts.emplace_back(least(start)), most(start) + most(length), least(length),
                      least(length) * least(height), task.start.value_at(round.point),
                      task.energy.value_at(round.point)});
  }
  std::ranges::sort(starts);
  starts.erase(std::unique(starts.begin(), starts.end()), starts.end());
  std::vector<RootTask> by_midpoint = by_end;
  std::ranges::stable_sort(by_end, {}, &RootTask::latest_end);
  std::ranges::stable_sort(by_midpoint, {}, [](const RootTask& each) {
    return 2 * each.start + static_cast<double>(each.length);
  });
  for (const int64_t from : starts) {
    round.meter.charge(20 * by_end.size());
    separate_energy(round, by_end, from, capacity);
    separate_completion_times(round, by_midpoint, from, capacity);
  }
}

}  // namespace becc::rt
