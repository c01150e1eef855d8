#include "runtime/workers/worker.hpp"

#include <gtest/gtest.h>

#include <numeric>

namespace becc::test {
namespace {

using rt::Progress;

/// The work that each has done once all together have done a million.
std::vector<double> work_of(const std::vector<rt::Worker>& workers, double growth = 0) {
  std::vector<double> work(workers.size());
  std::vector<rt::Worker> counted;
  counted.reserve(workers.size());
  for (size_t index = 0; index < workers.size(); ++index) {
    counted.push_back({workers[index].share, [&, index](uint64_t allowed) {
                         const Progress progress = workers[index].advance(allowed);
                         work[index] += static_cast<double>(progress.work);
                         return progress;
                       }});
  }
  interleave(counted, rt::Scheduler(100, growth),
             [&] { return std::accumulate(work.begin(), work.end(), 0.0) < 1e6; });
  return work;
}

Progress exactly(uint64_t work) { return {work}; }

TEST(Scheduler, WorkFollowsTheSharesEvenIfAWorkerOverrunsOrIdles) {
  const std::vector<double> work = work_of({{{1}, exactly},
                                            {{3}, [](uint64_t) { return Progress{5000}; }},
                                            {{9}, [](uint64_t) { return Progress(); }}});
  EXPECT_NEAR(work[1] / work[0], 3, 0.05);
}

TEST(Scheduler, AShareGrowsWithImprovementsOrFollowsARequest) {
  const rt::Share open{1, 0.25, 4};
  const std::vector<double> work =
      work_of({{{1}, exactly},
               {open,
                [](uint64_t own) {
                  return Progress{own, true};
                }},
               {open, exactly},
               {open, [](uint64_t own) { return Progress{.work = own, .wanted_share = 2}; }},
               {open, [](uint64_t own) { return Progress{.work = own, .wanted_share = 99}; }}});
  for (size_t index = 0; const double share : {1.0, 4.0, 0.25, 2.0, 4.0})
    EXPECT_NEAR(work[index++] / work[0], share, 0.02);
}

TEST(Scheduler, AnIdleWorkerKeepsItsShare) {
  rt::Scheduler scheduler(100, 0);
  scheduler.add({3, 1, 8});
  for (int turn = 0; turn < 5; ++turn) {
    EXPECT_EQ(scheduler.next().work, 300U);
    scheduler.record({});
  }
}

TEST(Scheduler, RoundsInWhichNobodyWorksAreSkipped) {
  rt::Scheduler scheduler(1, 0);
  scheduler.add({1});
  scheduler.add({1});
  std::array<int, 2> turns{};
  for (int turn = 0; turn < 30; ++turn) {
    const size_t client = scheduler.next().client;
    ++turns[client];
    scheduler.record({client == 0 ? 1'000'000U : 0U});
  }
  EXPECT_GE(turns[0], 5);
}

TEST(Scheduler, TheSliceGrowsWithEachRound) {
  rt::Scheduler scheduler(100, 0.5);
  scheduler.add({1});
  scheduler.add({2});
  for (const uint64_t expected : {100U, 200U, 150U, 300U, 225U}) {
    EXPECT_EQ(scheduler.next().work, expected);
    scheduler.record({expected});
  }
}

}  // namespace
}  // namespace becc::test
