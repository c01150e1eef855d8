// Chains and cycles of bounds that push each other.
#include <gtest/gtest.h>

#include "tests/support/checked.hpp"
#include "tests/support/random_instances.hpp"
#include "tests/support/support.hpp"

namespace becc::test {
namespace {

std::string with_predicates(const std::string& variables, const std::vector<std::string>& predicates) {
  std::string constraints;
  for (const std::string& predicate : predicates)
    constraints += predicate.starts_with('<') ? predicate : "<intension>" + predicate + "</intension>";
  return xcsp(variables, constraints);
}

std::string three_up_to(const std::string& most) {
  return "<var id='a'>0.." + most + "</var><var id='b'>0.." + most + "</var><var id='c'>0.." + most +
         "</var><var id='k'>0..1</var>";
}

constexpr const char* kChosen = "<element><list>a b</list><index>k</index><value>c</value></element>";

TEST(Cycles, ThroughExtremaElementsAndProductsAreRefutedAtOnce) {
  const ScopedParameters unchecked("check_interval=1e9");
  const std::vector<std::vector<std::string>> cycles = {{"eq(c,min(a,b))", "lt(c,a)", "lt(c,b)"},
                                                        {"eq(c,max(a,b))", "gt(c,a)", "gt(c,b)"},
                                                        {"lt(max(a,b),a)"},
                                                        {"eq(c,dist(a,b))", "gt(c,a)", "gt(c,b)"},
                                                        {kChosen, "lt(c,a)", "lt(c,b)"},
                                                        {kChosen, "gt(c,add(a,3))", "gt(c,b)"},
                                                        {"eq(b,mul(a,add(k,1)))", "lt(b,a)"},
                                                        {"eq(b,div(a,add(k,1)))", "gt(b,a)"},
                                                        {"eq(c,mod(a,b))", "gt(c,a)"}};
  for (const std::vector<std::string>& cycle : cycles) {
    const std::string text = with_predicates(three_up_to("1000000000"), cycle);
    Solver solver(load(text));
    solver.set_limits({.nodes = 300});
    EXPECT_EQ(solver.solve().status, Status::kUnsatisfiable) << text;
    EXPECT_LT(solver.counters().at("work"), 2'000'000U) << text;
  }
}

TEST(Cycles, ABoundJumpsToWhereItsCycleWouldHaveLeftIt) {
  Solver solver(
      load(with_predicates(three_up_to("1000000000"), {"eq(c,min(a,b))", "lt(c,a)", "ge(b,123456789)"})));
  EXPECT_EQ(solver.optimize({.objective = Objective{0, Sense::kMinimize}}).cost, 123456790);
  EXPECT_LT(solver.counters().at("work"), 2'000'000U);
}

/// A few functions and comparisons of three variables, so that most have a cycle.
std::string creeping_instance(uint64_t seed) {
  Random random(seed);
  const auto variable = [&] { return std::string(1, "abc"[random.below(3)]); };
  std::vector<std::string> predicates;
  if (random.percent(30)) predicates.emplace_back(kChosen);
  for (int left = random.between(2, 3); left > 0; --left) {
    const std::string first = variable();
    const std::string both = first + "," + variable();
    const std::array terms = {"min(" + both + ")",
                              "max(" + both + ")",
                              "dist(" + both + ")",
                              "add(" + first + ",k)",
                              "mul(" + first + ",add(k," + std::to_string(random.below(2)) + "))",
                              first};
    const std::string term =
        "add(" + terms[random.below(terms.size())] + "," + std::to_string(random.between(-2, 2)) + ")";
    const std::string comparison =
        std::array{"lt(", "gt(", "eq("}[random.below(3)] + variable() + "," + term + ")";
    predicates.push_back(random.percent(20) ? "imp(k," + comparison + ")" : comparison);
  }
  return with_predicates(three_up_to("17"), predicates);
}

TEST(Cycles, AccelerationKeepsAllSolutionsAndIsExplained) {
  const ScopedChecks checks;
  const ScopedParameters eager(
      "presolve_rounds=0,domain_always_enumerated=2,domain_enumerated_on_demand=8,tabulate_predicate=0,"
      "tabulate_entangled=0,tabulate_function=0,tabulate_valued_function=0,cycle_min_steps=2,check_effort="
      "60");
  for (uint64_t seed = 0; seed < seed_count(150); ++seed) {
    const std::string text = creeping_instance(seed);
    ASSERT_EQ(enumerate(load(text, {.lowering = Lowering::kPrimitives}), {.seed = seed}),
              brute_force(parse(text)))
        << text;
  }
}

TEST(Precedences, AShuffledChainIsCrossedOnce) {
  constexpr int kTasks = 2000;
  const ScopedParameters plain("presolve_rounds=0,check_interval=1e9");
  Random random(1);
  const std::vector<int> order = random.sample(kTasks, kTasks);
  const auto task = [&](int place) { return "x[" + std::to_string(order[static_cast<size_t>(place)]) + "]"; };
  std::vector<std::string> links;
  for (const int place : random.sample(kTasks - 1, kTasks - 1))
    links.push_back("le(add(" + task(place) + ",5)," + task(place + 1) + ")");
  Solver solver(load(with_predicates("<array id='x' size='[2000]'>0..9995</array>", links)));
  const Answer answer = solver.solve();
  ASSERT_EQ(answer.status, Status::kSatisfiable);
  EXPECT_EQ(answer.values[static_cast<size_t>(order[1000])], 5000);
  EXPECT_LT(solver.counters().at("propagations"), 10U * kTasks);
}

}  // namespace
}  // namespace becc::test
