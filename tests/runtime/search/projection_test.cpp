#include <gtest/gtest.h>

#include "tests/support/random_constraints.hpp"
#include "tests/support/random_instances.hpp"
#include "tests/support/support.hpp"

namespace becc::test {
namespace {

Solution projected(std::span<const Value> values, std::span<const size_t> variables) {
  Solution kept;
  for (const size_t variable : variables) kept.push_back(values[variable]);
  return kept;
}

/// Over a random half of the variables.
void expect_each_projection_once(const Problem& problem, const SolverOptions& options) {
  Random random(options.seed);
  std::vector<size_t> variables;
  for (size_t variable = 0; variable < problem.variable_count(); ++variable) {
    if (random.percent(50)) variables.push_back(variable);
  }
  Solver solver(problem, options);
  Solutions whole;
  Solutions expected;
  solver.enumerate([&](std::span<const Value> values) {
    whole.emplace(values.begin(), values.end());
    expected.insert(projected(values, variables));
    return true;
  });
  std::multiset<Solution> found;
  const Enumeration result = solver.enumerate_over(variables, [&](std::span<const Value> values) {
    EXPECT_TRUE(whole.contains({values.begin(), values.end()}));
    found.insert(projected(values, variables));
    return true;
  });
  EXPECT_TRUE(result.complete);
  EXPECT_TRUE(std::ranges::equal(found, expected)) << "seed " << options.seed;
  EXPECT_EQ(solver.enumerate_over(variables).solutions, expected.size());
}

SolverOptions varied_options(uint64_t seed) {
  return {.seed = seed,
          .learning = seed % 2 == 0 ? Learning::kOn : Learning::kOff,
          .threads = seed % 3 == 0 ? 2U : 1U};
}

TEST(Projection, VisitsEachOnceOnTables) {
  for (uint64_t seed = 0; seed < seed_count(60); ++seed)
    expect_each_projection_once(load(seed % 4 == 1 ? hard_instance(seed) : any_instance(seed)),
                                varied_options(seed));
}

TEST(Projection, VisitsEachOnceOnPrimitives) {
  uint64_t run = 0;
  for (uint64_t seed = 0; seed < seed_count(2); ++seed) {
    for (const std::string& kind : constraint_kinds()) {
      expect_each_projection_once(
          load(random_constraint_instance(kind, seed), {.lowering = Lowering::kPrimitives}),
          varied_options(++run));
    }
  }
}

TEST(Projection, VisitsEachOnceOnRanges) {
  const Problem problem =
      load(xcsp("<array id='x' size='[4]'>0..100000</array>",
                "<sum><list>x[]</list><coeffs>3 5 7 11</coeffs><condition>(le,60)</condition></sum>"
                "<intension>ne(x[0],x[2])</intension>"),
           {.lowering = Lowering::kPrimitives});
  for (uint64_t seed = 0; seed < seed_count(12); ++seed)
    expect_each_projection_once(problem, varied_options(seed));
}

TEST(Projection, RefusesAnUnknownVariable) {
  const std::vector<size_t> variables = {99};
  EXPECT_THROW(Solver(load(pigeons(3))).enumerate_over(variables), Error);
}

}  // namespace
}  // namespace becc::test
