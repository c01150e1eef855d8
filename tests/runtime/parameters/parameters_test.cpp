#include <gtest/gtest.h>

#include <sstream>

#include "tests/support/random_constraints.hpp"
#include "tests/support/random_instances.hpp"
#include "tests/support/support.hpp"

namespace becc::test {
namespace {

struct ParameterRange {
  const char* name;
  double initial;
  double min;
  double max;
};

constexpr ParameterRange kParameterRanges[] = {
#define BECC_PARAMETER(type, name, initial, min, max, help) {#name, initial, min, max},
#include "runtime/parameters/table.inc"
#undef BECC_PARAMETER
};

TEST(Parameters, AreSetByNameWithinTheirRanges) {
  for (const auto& [name, initial, min, max] : kParameterRanges)
    EXPECT_TRUE(min <= initial && initial <= max) << name;
  const ScopedParameters own("restart_luby_unit=2.5,,lns_fails=1e3");
  EXPECT_EQ(params.restart_luby_unit, 2.5);
  for (const char* wrong : {"lns_fails=7,nothing=1", "lns_fails=1", "lns_fails=2.5", "lns_fails",
                            "lns_fails=7x", "lns_fails=nan", "lns_fails=1e99"})
    EXPECT_THROW(set_parameters(wrong), Error) << wrong;
  EXPECT_EQ(params.lns_fails, 1000U);
}

/// A quarter of them at their least, and an eighth at their greatest.
std::string extreme_settings(uint64_t seed) {
  Random random(seed);
  std::ostringstream settings;
  settings.precision(17);
  for (const auto& [name, initial, min, max] : kParameterRanges) {
    if (const uint32_t draw = random.below(8); draw < 3 && !std::string_view(name).starts_with("check_"))
      settings << name << '=' << (draw < 2 ? min : max) << ',';
  }
  return settings.str();
}

TEST(Parameters, AnyValuesGiveRightAnswers) {
  const std::vector<std::string> kinds = constraint_kinds();
  for (uint64_t seed = 0; seed < seed_count(120); ++seed) {
    const std::string text = seed % 3 == 0 ? any_instance(seed + 1)
                                           : random_constraint_instance(kinds[seed * 7 % kinds.size()], seed);
    const Solutions expected = brute_force(parse(text));
    SCOPED_TRACE(extreme_settings(seed) + text);
    const ScopedParameters extreme(extreme_settings(seed));
    const Problem problem = load(text, {.walking = seed % 2 == 0 ? Walking::kAlways : Walking::kAuto});
    const SolverOptions options{.threads = seed % 5 == 0 ? 2U : 1U};
    ASSERT_EQ(enumerate(problem, options), expected);
    Solver solver(problem, options);
    EXPECT_EQ(solver.count().solutions.text(), std::to_string(expected.size()));
    EXPECT_EQ(solver.solve().status, expected.empty() ? Status::kUnsatisfiable : Status::kSatisfiable);
    if (expected.empty() || !problem.is_constrained(0)) continue;
    const Optimum optimum = solver.optimize({.objective = Objective{0, Sense::kMaximize}});
    EXPECT_TRUE(optimum.is_proved() && optimum.cost == expected.rbegin()->front());
  }
}

}  // namespace
}  // namespace becc::test
