#include <gtest/gtest.h>

#include "runtime/file/image.hpp"
#include "tests/support/checked.hpp"
#include "tests/support/random_constraints.hpp"
#include "tests/support/random_instances.hpp"
#include "tests/support/support.hpp"

namespace becc::test {
namespace {

std::string random_numbers(Random& random, size_t count, int low, int high) {
  std::string text;
  for (; count > 0; --count) text += " " + std::to_string(random.between(low, high));
  return text;
}

std::string random_triples(Random& random, size_t first, size_t second, size_t third) {
  std::string rows = "(1,2,1)(2,1,2)(1,1,1)";
  for (int row = 0; row < 20; ++row) {
    rows += "(" + std::to_string(random.below(4)) + "," + std::to_string(random.below(4)) + "," +
            std::to_string(random.below(4)) + ")";
  }
  const auto name = [](size_t index) { return " x[" + std::to_string(index) + "]"; };
  return extension(name(first) + name(second) + name(third), rows);
}

std::string with_random_prices(Random& random, size_t count, const std::string& constraints, Sense sense) {
  const std::string tag = sense == Sense::kMinimize ? "minimize" : "maximize";
  return with_objective(
      xcsp("<array id='x' size='[" + std::to_string(count) + "]'>0..3</array>", constraints),
      "<" + tag + " type='sum'><list>x[]</list><coeffs>" + random_numbers(random, count, -50, 50) +
          "</coeffs></" + tag + ">");
}

/// What propagation alone shows.
Value first_bound(const Problem& problem) {
  Solver solver(problem);
  std::optional<Value> first;
  solver.optimize({.on_bound = [&](Value bound) {
    first = first.value_or(bound);
    solver.interrupt();
  }});
  return first.value_or(0);
}

TEST(Costs, ShiftingNeitherLosesNorAddsASolution) {
  const std::array<std::string, 5> extras = {
      "<allDifferent>x[0] x[2] x[4] x[5]</allDifferent>",
      "<maximum><list>x[0..2]</list><condition>(eq,x[5])</condition></maximum>",
      "<intension>or(eq(x[0],2),ge(add(x[1],x[2],x[3],x[4]),9))</intension>",
      "<count><list>x[]</list><values>1</values><condition>(ge,3)</condition></count>",
      "<intension>ge(add(sqr(x[0]),mul(3,x[3]),x[4],x[5]),11)</intension>"};
  int tightened = 0;
  for (uint64_t seed = 0; seed < seed_count(60); ++seed) {
    Random random(seed);
    std::string constraints = extras[seed % extras.size()] + "<sum><list>x[]</list><coeffs>" +
                              random_numbers(random, 6, -3, 9) +
                              "</coeffs><condition>(ge,20)</condition></sum>";
    for (size_t table = 0; table < seed % 4; ++table)
      constraints += random_triples(random, table, table + 1, 5 - table / 2);
    const std::string text = with_random_prices(random, 6, constraints, static_cast<Sense>(seed / 4 % 2));
    SCOPED_TRACE(text);
    const Problem plain = load(text, {.relaxes = false, .shifts_costs = false});
    const Problem bounded = load(text, {.relaxes = seed % 3 != 0});
    EXPECT_EQ(enumerate(bounded), enumerate(plain));
    EXPECT_EQ(Solver(bounded).optimize().bound, Solver(plain).optimize().bound);
    tightened += first_bound(bounded) != first_bound(plain) ? 1 : 0;
  }
  EXPECT_GT(tightened, 10);
}

TEST(Costs, TheStatesOfAnAmbiguousAutomatonDoNotCount) {
  for (uint64_t seed = 0; seed < 150; ++seed) {
    const std::string text = with_objective(random_constraint_instance("regular", seed),
                                            "<maximize type='lex'>x[2..4] x[0..1]</maximize>");
    EXPECT_EQ(enumerate(load(text)), enumerate(load(text, {.shifts_costs = false}))) << text;
  }
}

TEST(Costs, RowsGiveTheOptimumOfAChainWithoutSearch) {
  for (uint64_t seed = 0; seed < 4; ++seed) {
    Random random(seed);
    std::string chain;
    for (size_t first = 0; first + 2 < 21; first += 1 + seed % 2)
      chain += random_triples(random, first, first + 1, first + 2);
    const std::string text = with_random_prices(random, 21, chain, static_cast<Sense>(seed / 2));
    const Problem plain = load(text, {.relaxes = false, .shifts_costs = false});
    const Value optimum = Solver(plain).optimize().cost;
    EXPECT_EQ(first_bound(load(text, {.relaxes = false})), optimum) << text;
    EXPECT_NE(first_bound(plain), optimum);
  }
}

TEST(Costs, ANetworkKeepsEverySolutionAndTheOptimum) {
  int networks = 0;
  for (uint64_t seed = 0; seed < seed_count(16); ++seed) {
    Random random(seed);
    const std::string text = random_cost_network(random, 4 + seed % 2, 3, static_cast<Sense>(seed / 2 % 2));
    SCOPED_TRACE(text);
    const rt::Image image = rt::Image::copy(compile(text));
    networks += static_cast<int>(std::ranges::count(image.primitives, format::Primitive::Kind::kCostNetwork,
                                                    &format::Primitive::kind));
    const Problem plain = load(text, {.relaxes = false, .shifts_costs = false});
    const Problem bounded = load(text);
    const ScopedChecks checks;
    EXPECT_EQ(enumerate(bounded), enumerate(plain));
    EXPECT_EQ(Solver(bounded).optimize().bound, Solver(plain).optimize().bound);
  }
  EXPECT_GT(networks, 10);
}

TEST(Costs, ShiftingDuringSearchSavesMostFailures) {
  Random random(1);
  const std::string text = random_cost_network(random, 8, 6, Sense::kMinimize);
  Solver plain(load(text, {.relaxes = false, .shifts_costs = false}));
  Solver bounded(load(text, {.relaxes = false}));
  const Optimization request{.strategies = {.neighbourhoods = false, .cores = false}};
  EXPECT_EQ(bounded.optimize(request).bound, plain.optimize(request).bound);
  EXPECT_LT(3 * bounded.statistics().fails, plain.statistics().fails);
}

}  // namespace
}  // namespace becc::test
