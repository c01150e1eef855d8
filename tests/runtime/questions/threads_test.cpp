#include <gtest/gtest.h>

#include <future>

#include "tests/support/random_instances.hpp"
#include "tests/support/support.hpp"

namespace becc::test {
namespace {

TEST(Threads, EnumerateAndSolveAsOneDoes) {
  for (uint64_t seed = 1; seed < 40; ++seed) {
    const Problem problem = load(seed % 2 == 0 ? any_instance(seed) : hard_instance(seed));
    const Solutions expected = enumerate(problem);
    const SolverOptions options{.threads = static_cast<unsigned>(2 + seed % 3)};
    EXPECT_EQ(enumerate(problem, options), expected) << seed;
    Solver solver(problem, options);
    EXPECT_EQ(solver.solve().status, expected.empty() ? Status::kUnsatisfiable : Status::kSatisfiable)
        << seed;
    EXPECT_EQ(solver.enumerate().solutions, expected.size()) << seed;
  }
}

TEST(Threads, DivideALongSearchOrAWalk) {
  std::set<Status> statuses;
  for (uint64_t seed = 0; seed < 8; ++seed) {
    const Problem problem = load(uniform_instance(seed / 2, {3, 16, 10, 48, 0.62}),
                                 {.walking = seed % 2 == 0 ? Walking::kNever : Walking::kAlways});
    const Status expected = Solver(problem).solve().status;
    statuses.insert(expected);
    EXPECT_EQ(Solver(problem, {.learning = Learning::kOff, .threads = 3}).solve().status, expected) << seed;
  }
  EXPECT_EQ(statuses.size(), 2U);
}

TEST(Threads, SharedClausesKeepCountsExact) {
  // The portfolio learns and shares under an assumption; the count afterwards uses those clauses.
  const ScopedParameters often("restart_luby_unit_tables=2,sharing_max_literals=30");
  uint64_t imported = 0;
  for (uint64_t seed = 0; seed < 4; ++seed) {
    const Problem problem = load(uniform_instance(seed, {3, 16, 10, 48, 0.66}), {.walking = Walking::kNever});
    Solver solver(problem, {.learning = Learning::kOn, .threads = 3});
    for (Value value = 0; value < 10; ++value) {
      solver.assume({0, value});
      solver.solve();
      solver.retract_all();
    }
    EXPECT_EQ(solver.enumerate().solutions,
              Solver(problem, {.learning = Learning::kOff}).enumerate().solutions)
        << seed;
    imported += solver.counters().at("imported_clauses");
  }
  EXPECT_GT(imported, 10U);
}

TEST(Threads, ACallbackStopsThemAllOrThrows) {
  Solver solver(load(pigeons(9, true)), {.threads = 4});
  uint64_t seen = 0;
  const Enumeration some = solver.enumerate([&](std::span<const Value>) { return ++seen < 500; });
  EXPECT_EQ(std::tuple(some.solutions, seen, some.complete), std::tuple(uint64_t{500}, uint64_t{500}, false));
  EXPECT_THROW(solver.enumerate([](std::span<const Value>) -> bool { throw std::range_error("no more"); }),
               std::range_error);
  EXPECT_EQ(solver.solve().status, Status::kSatisfiable);
}

TEST(Threads, ShareBoundsOnTheWayToAnOptimum) {
  const Optimum optimum = Solver(load(read_source("examples/workshop.xml")), {.threads = 4}).optimize();
  EXPECT_TRUE(optimum.is_proved());
  EXPECT_EQ(optimum.cost, 200);
}

TEST(Threads, SolversShareAProblemAndAreInterruptedFromOutside) {
  const Problem problem = load(endless_instance());
  Solver alone(problem);
  Solver portfolio(problem, {.threads = 2});
  auto first = std::async(std::launch::async, [&] { return alone.solve().status; });
  auto second = std::async(std::launch::async, [&] { return portfolio.enumerate().complete; });
  // While those two search, a third does.
  Solver limited(problem);
  limited.set_limits({.fails = 300});
  EXPECT_EQ(limited.solve().status, Status::kUnknown);
  alone.interrupt();
  portfolio.interrupt();
  EXPECT_EQ(first.get(), Status::kUnknown);
  EXPECT_FALSE(second.get());
}

}  // namespace
}  // namespace becc::test
