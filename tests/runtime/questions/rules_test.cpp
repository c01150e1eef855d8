#include <gtest/gtest.h>

#include "backend/compile.hpp"
#include "becc/becc.h"
#include "frontend/read.hpp"
#include "tests/support/named.hpp"
#include "tests/support/random_constraints.hpp"
#include "tests/support/random_instances.hpp"

namespace becc::test {
namespace {

std::string rules_against(const Files& files, const std::vector<std::string>& choices) {
  const Problem problem = load_files(files, {.rules = KeptRules::kAlways});
  std::vector<Assumption> assumptions(choices.size());
  std::ranges::transform(choices, assumptions.begin(),
                         [&](const std::string& text) { return problem.assumption(text); });
  const RulesAnswer answer = Solver(problem).rules_against(assumptions);
  std::string text = answer.status == Status::kUnsatisfiable ? "" : "possible";
  for (const auto& [file, line] : answer.rules) text += file + ":" + std::to_string(line) + " ";
  return text;
}

TEST(SourceRules, ATableGoesByItsHeaderAndAForbiddenRowByItsLine) {
  const Files files = {{"a.csv", "Ovens,\nsize,power\nS,2\nL,3\nL,7\n"},
                       {"b.csv", "power,plug\n2,*\n3,EU\n7,wired\n"},
                       {"no-c.csv", "size,plug\nS,UK\n\nS,wired\n"}};
  EXPECT_EQ(rules_against(files, {"size=L", "plug=UK"}), "a.csv:2 b.csv:1 ");
  EXPECT_EQ(rules_against(files, {"size=S", "plug=wired"}), "no-c.csv:4 ");
  EXPECT_EQ(rules_against(files, {"plug=UK"}), "a.csv:2 b.csv:1 no-c.csv:2 ");
  EXPECT_EQ(rules_against(files, {"size=S", "size=L"}), "");
  EXPECT_EQ(rules_against(files, {"plug=EU"}), "possible");
}

TEST(SourceRules, AFeatureModelBlamesGroupsFeaturesAndConstraints) {
  const Files files = {
      {"a.uvl",
       "features\n R\n  alternative\n   A\n    optional\n     C\n   B\n   D\nconstraints\n !D & (B => R)\n"}};
  EXPECT_EQ(rules_against(files, {"C=1", "B=1"}), "a.uvl:3 a.uvl:6 ");
  EXPECT_EQ(rules_against(files, {"A=0", "B=0"}), "a.uvl:2 a.uvl:3 a.uvl:10 ");
  EXPECT_EQ(rules_against({{"a.cnf", "p cnf 1 2\n1 0\n0\n"}}, {}), "a.cnf:3 ");
}

TEST(SourceRules, AreMinimalAndRefuseTheChoice) {
  int refused = 0;
  const std::vector<std::string> kinds = constraint_kinds();
  for (uint64_t seed = 0; seed < seed_count(480); ++seed) {
    const std::string text = seed % 3 == 0 ? random_dimacs(seed)
                             : seed % 3 == 1
                                 ? odd_instance(seed)
                                 : random_constraint_instance(kinds[seed / 3 % kinds.size()], seed);
    const Instance instance = parse(text);
    if (seed % 3 == 2 && brute_force(instance).empty()) continue;
    Random random(seed);
    std::vector<Assumption> choices;
    for (int count = 0; count < 3; ++count) {
      const size_t variable = random.below(instance.variables.size());
      const std::vector<Value> values = instance.variables[variable].domain->values();
      if (instance.variables[variable].constrained)
        choices.push_back({variable, values[random.below(values.size())], random.percent(80)});
    }
    const auto is_possible_with = [&](const auto& keeps) {
      Instance some = instance;
      std::erase_if(some.constraints, [&](const Constraint& each) { return !keeps(each.line); });
      for (const auto& [variable, value, equal] : choices)
        some.constraints.push_back(
            {Membership{static_cast<VarId>(variable),
                        std::make_shared<const ValueSet>(ValueSet::range(value, value)), equal}});
      return !brute_force(some).empty();
    };
    const RulesAnswer answer = Solver(load(text, {.rules = KeptRules::kAlways})).rules_against(choices);
    ASSERT_EQ(answer.status == Status::kSatisfiable, is_possible_with([](uint32_t /*line*/) { return true; }))
        << text;
    if (answer.status != Status::kUnsatisfiable) continue;
    const auto is_named = [&](uint32_t line) {
      return std::ranges::count(answer.rules, line, &SourceRule::line) > 0;
    };
    ASSERT_FALSE(is_possible_with(is_named)) << text;
    for (const SourceRule& spared : answer.rules)
      ASSERT_TRUE(is_possible_with([&](uint32_t line) { return line != spared.line && is_named(line); }))
          << text;
    refused += answer.rules.size() > 1 ? 1 : 0;
  }
  EXPECT_GT(refused, 20);
}

TEST(SourceRules, AreKeptForXcspOnlyOnRequest) {
  const Problem problem = load(pigeons(3));
  EXPECT_FALSE(problem.has_rules());
  EXPECT_THROW(Solver(problem).rules_against({}), Error);
}

TEST(CInterface, CountsSamplesPricesAndExplains) {
  const FileImage file =
      becc::compile(source_of({{"a.cnf", "p cnf 70 2\n1 2 0\n-1 -2 0\n"}}), {.precount = Precount()});
  becc_problem* const problem = becc_load_memory(file.data(), file.size());
  becc_solver* const solver = becc_solver_new_within(problem, 0, 1, 1 << 20);
  EXPECT_TRUE(becc_has_graph(problem) == 1 && becc_has_rules(problem) == 1 &&
              becc_is_symbolic(problem, 0) == 0);
  const char* digits = nullptr;
  EXPECT_EQ(becc_count(solver, &digits), BECC_SATISFIABLE);
  EXPECT_STREQ(digits, "590295810358705651712");
  becc_assume(solver, 0, 1, 1);
  EXPECT_EQ(becc_value_counts(solver, nullptr), BECC_SATISFIABLE);
  EXPECT_EQ(becc_value_count(solver, 1, 1, &digits), BECC_OK);
  EXPECT_STREQ(digits, "0");
  EXPECT_EQ(becc_value_count(solver, 2, 1, &digits), BECC_OK);
  EXPECT_STREQ(digits, "147573952589676412928");
  EXPECT_EQ(becc_value_count(solver, 2, 2, &digits), BECC_ERROR);
  int64_t first = -1;
  const auto keep_first = [](const int64_t* values, size_t /*variables*/, void* context) {
    return *static_cast<int64_t*>(context) = values[0], 0;
  };
  EXPECT_EQ(becc_sample(solver, 1, keep_first, &first), BECC_SATISFIABLE);
  EXPECT_EQ(first, 1);
  const std::array<becc_price, 2> prices = {{{0, 1, 10}, {5, 1, -3}}};
  const int64_t* best = nullptr;
  int64_t cost = 0;
  EXPECT_EQ(becc_cheapest(solver, prices.data(), prices.size()), BECC_SATISFIABLE);
  EXPECT_TRUE(becc_best(solver, &best, &cost) == 1 && cost == 7 && best[5] == 1);
  size_t count = 0;
  EXPECT_EQ(becc_conflict_rules(solver, &count), BECC_ERROR);
  becc_assume(solver, 1, 1, 1);
  EXPECT_EQ(becc_conflict(solver, &count), BECC_UNSATISFIABLE);
  EXPECT_EQ(becc_conflict_rules(solver, &count), BECC_UNSATISFIABLE);
  uint32_t line = 0;
  EXPECT_TRUE(count == 1 && becc_rule(solver, 0, &digits, &line) == BECC_OK && line == 3);
  EXPECT_STREQ(digits, "a.cnf");
  becc_solver_free(solver);
  becc_problem_free(problem);
}

}  // namespace
}  // namespace becc::test
