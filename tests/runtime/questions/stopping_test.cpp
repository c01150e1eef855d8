#include <gtest/gtest.h>

#include "runtime/search/search.hpp"
#include "tests/support/random_constraints.hpp"
#include "tests/support/random_instances.hpp"
#include "tests/support/support.hpp"

namespace becc::test {
namespace {

/// x[0] < x[1] < ..., in an order that takes the first propagation many rounds.
std::string shuffled_chain(int length) {
  std::string links;
  for (const int first : Random(1).sample(length - 1, length - 1))
    links += "<args>x[" + std::to_string(first) + ".." + std::to_string(first + 1) + "]</args>";
  return xcsp("<array id='x' size='[" + std::to_string(length) + "]'>0..100000</array>",
              "<group><intension>lt(%0,%1)</intension>" + links + "</group>");
}

/// With `stop` met, each run ends at the next poll, wherever in propagation or analysis that falls.
int stop_often_then_count(const std::string& text, const CompileOptions& compiling, Propagation propagation) {
  const rt::Model model(rt::Image::copy(compile(text, compiling)));
  rt::StopCondition stop;
  rt::Search search(model, {.propagation = propagation, .learning = Learning::kOn}, nullptr, &stop);
  size_t solutions = 0;
  const rt::Search::Hooks hooks{[&] { return ++solutions > 0; }, [] { return false; }};
  stop.interrupt();
  int stops = 0;
  for (int run = 0; run < 30; ++run) stops += search.run({}, hooks) == rt::Search::End::kStopped ? 1 : 0;
  stop.cancel_interrupt();
  solutions = 0;
  EXPECT_EQ(search.run({}, hooks), rt::Search::End::kExhausted);
  EXPECT_EQ(solutions, brute_force(parse(text)).size()) << text;
  return stops;
}

TEST(Stopping, ASearchOnTablesIsWholeAfterAStopAtAnyPoint) {
  for (const auto& [encoding, propagation] : kPairings) {
    int stops = 0;
    for (uint64_t seed = 0; seed < seed_count(4); ++seed)
      stops += stop_often_then_count(hard_instance(seed), {.encoding = encoding}, propagation);
    EXPECT_GT(stops, 20);
  }
}

TEST(Stopping, ASearchOnPrimitivesIsWholeAfterAStopAtAnyPoint) {
  const CompileOptions compiling{.lowering = Lowering::kPrimitives};
  int stops = 0;
  for (uint64_t seed = 0; seed < seed_count(3); ++seed) {
    for (const std::string& kind : constraint_kinds())
      stops += stop_often_then_count(random_constraint_instance(kind, seed), compiling, Propagation::kAuto);
    stops += stop_often_then_count(crowded_instance(seed), compiling, Propagation::kAuto);
  }
  EXPECT_GT(stops, 200);
}

TEST(Stopping, EachQuestionStopsWithinItsFirstPropagationAndCanBeAskedAgain) {
  const Problem problem = load(shuffled_chain(600));
  const std::vector<std::function<bool(Solver&)>> is_unknown = {
      [](Solver& solver) { return solver.solve().status == Status::kUnknown; },
      [](Solver& solver) {
        return solver.optimize({.objective = Objective{599}}).status == Status::kUnknown;
      },
      [](Solver& solver) { return !solver.enumerate().complete; },
      [](Solver& solver) { return !solver.count().complete; },
      [](Solver& solver) { return solver.valid_ranges().status == Status::kUnknown; },
      [](Solver& solver) { return solver.value_counts().status() == Status::kUnknown; },
      [](Solver& solver) { return solver.conflict().status == Status::kUnknown; },
      [](Solver& solver) { return solver.subproblems(4).size() == 1; },
  };
  for (const auto& question : is_unknown) {
    Solver solver(problem, {.threads = 2});
    solver.interrupt();
    EXPECT_TRUE(question(solver));
    EXPECT_EQ(solver.statistics().nodes, 0U);
    const Answer answer = solver.solve();
    ASSERT_EQ(answer.status, Status::kSatisfiable);
    EXPECT_EQ(std::ranges::adjacent_find(answer.values, std::greater_equal<>()), answer.values.end());
  }
}

}  // namespace
}  // namespace becc::test
