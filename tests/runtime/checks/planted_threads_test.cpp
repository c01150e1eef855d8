// Whole searches with the checks on, around planted solutions.
#include <gtest/gtest.h>

#include "tests/support/checked.hpp"
#include "tests/support/planted.hpp"
#include "tests/support/random_instances.hpp"

namespace becc::test {
namespace {

unsigned threads_for(uint64_t seed) { return std::array{1U, 2U, 4U, 8U}[seed % 4]; }

/// How much threads learn before one of them is lucky varies, so the tests go on until they have seen enough.
constexpr uint64_t kMaxSeeds = 100;

/// So that a few hundred failures meet restarts, sharing, deletion and every worker.
constexpr const char* kHurried =
    "restart_luby_unit=8,deletion_first_limit=30,deletion_limit_growth=5,incremental_min_items=3,strategy_"
    "first_slice=2e4,"
    "optimize_first_slice=1e5,check_interval=32";

TEST(Threads, NoStepCutsOffAPlantedSolution) {
  uint64_t checked_clauses = 0;
  uint64_t imported = 0;
  const auto has_seen_enough = [&] { return checked_clauses > 2000 && imported > 20; };
  for (uint64_t seed = 0; seed < seed_count(8) || (!has_seen_enough() && seed < kMaxSeeds); ++seed) {
    const Planted planted = planted_instance(seed);
    SCOPED_TRACE(planted.text);
    const Problem problem = load(planted.text);
    const ScopedChecks checks(planted.solution);
    const ScopedParameters hurried(kHurried);
    Solver solver(problem, {.seed = seed, .threads = threads_for(seed)});
    solver.set_limits({.nodes = 4000, .fails = 600});
    EXPECT_NE(solver.solve().status, Status::kUnsatisfiable);
    const Enumeration all = solver.enumerate();
    EXPECT_TRUE(all.solutions > 0 || !all.complete);
    checked_clauses += checks.counts().clauses_against_the_solution;
    imported += solver.counters().at("imported_clauses");
  }
  EXPECT_TRUE(has_seen_enough()) << checked_clauses << " clauses, " << imported << " imported";
}

TEST(Threads, NoBoundCutsOffAKnownOptimum) {
  uint64_t checked_clauses = 0;
  for (uint64_t seed = 0; seed < seed_count(8) || (checked_clauses <= 1000 && seed < kMaxSeeds); ++seed) {
    const Planted planted = planted_instance(100 + seed, true);
    SCOPED_TRACE(planted.text);
    const Problem problem = load(planted.text);
    const ScopedParameters unchecked("check_interval=1e9");
    const Optimum first = Solver(problem).optimize({.start = planted.solution});
    ASSERT_TRUE(first.is_proved());

    const ScopedChecks checks(first.values);
    const ScopedParameters hurried(kHurried);
    const Optimum again = Solver(problem, {.seed = seed + 1, .threads = threads_for(seed)}).optimize();
    EXPECT_TRUE(again.is_proved());
    EXPECT_EQ(again.cost, first.cost);
    checked_clauses += checks.counts().clauses_against_the_solution;
  }
  EXPECT_GT(checked_clauses, 1000U);
}

}  // namespace
}  // namespace becc::test
