#include <gtest/gtest.h>

#include "tests/support/random_instances.hpp"
#include "tests/support/support.hpp"

namespace becc::test {
namespace {

TEST(Search, FindsExactlyTheSolutions) {
  for (uint64_t seed = 0; seed < 100; ++seed) {
    const std::string text = seed < 70 ? any_instance(seed) : hard_instance(seed);
    const Solutions expected = brute_force(parse(text));
    const Problem problem = load(text, {.paper = seed % 3 == 0});
    EXPECT_EQ(enumerate(problem, {.seed = seed}), expected) << seed;
    EXPECT_EQ(enumerate(problem, {.paper = true}), expected) << seed;
  }
}

TEST(Search, NogoodsKeepRestartsFromRepeatingWork) {
  const Problem problem = load(pigeons(7));
  Solver plain(problem, {.paper = true});
  Solver with_nogoods(problem);
  EXPECT_EQ(plain.enumerate().solutions, 0U);
  EXPECT_EQ(with_nogoods.enumerate().solutions, 0U);
  EXPECT_GT(with_nogoods.statistics().restarts, 0U);
  EXPECT_LT(with_nogoods.statistics().fails, plain.statistics().fails);
}

TEST(Search, TheSameSeedGivesTheSameRun) {
  const Problem problem = load(pigeons(6, true));
  const auto first_solution = [&](uint64_t seed) {
    Solution first;
    Solver(problem, {.seed = seed}).enumerate([&](std::span<const Value> values) {
      first.assign(values.begin(), values.end());
      return false;
    });
    return first;
  };
  EXPECT_EQ(first_solution(7), first_solution(7));
  EXPECT_NE(first_solution(7), first_solution(8));
}

TEST(Search, AnInterruptedCountIsNotCompleteAndTheSolverGoesOn) {
  Solver solver(load(pigeons(5, true)));
  const Enumeration partial = solver.enumerate([&](std::span<const Value>) {
    solver.interrupt();
    return true;
  });
  EXPECT_FALSE(partial.complete);
  EXPECT_EQ(partial.solutions, 1U);
  EXPECT_EQ(solver.enumerate().solutions, 120U);
}

TEST(Search, DepthCostsNoCallStack) {
  std::string group = "<group>" + extension("%0 %1", "(1,1)", false);
  for (int index = 0; index < 60000; index += 2)
    group += "<args>x[" + std::to_string(index) + ".." + std::to_string(index + 1) + "]</args>";
  Solver solver(load(xcsp("<array id='x' size='[60000]'>0 1</array>", group + "</group>")));
  EXPECT_EQ(solver.enumerate([](std::span<const Value>) { return false; }).solutions, 1U);
  EXPECT_GE(solver.statistics().nodes, 30000U);
}

}  // namespace
}  // namespace becc::test
