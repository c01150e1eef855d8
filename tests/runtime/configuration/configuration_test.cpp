// Each question of a product line against the list of all its solutions.
#include <gtest/gtest.h>

#include <map>

#include "tests/support/named.hpp"
#include "tests/support/random_instances.hpp"

namespace becc::test {
namespace {

/// Clauses, or else tables with a rule on a wide variable.
Problem random_product_line(uint64_t seed) {
  if (seed % 2 == 0) return load_files({{"a.cnf", random_dimacs(seed)}});
  Random random(seed);
  Files files;
  for (const std::string header : {"a,b,c", "c,d", "b,d,e"}) {
    std::string table = header + "\n";
    for (size_t cell = 1, arity = (header.size() + 1) / 2; cell <= 12 * arity; ++cell)
      table += std::to_string(random.between(2, 5)) + (cell % arity == 0 ? "\n" : ",");
    files.emplace_back(header + ".csv", table);
  }
  files.emplace_back("a.rules", "total = 100 * a + 30 * c + e\ntotal != 405");
  return load_files(files);
}

Solution projected_on(const Solution& solution, const std::vector<size_t>& variables) {
  Solution part;
  for (const size_t variable : variables) part.push_back(solution[variable]);
  return part;
}

TEST(Configuration, ProjectedCountsAndSamplesHaveEachAssignmentOnce) {
  // The counter must not leave small counts to enumeration.
  const ScopedParameters eager("count_few_solutions=0,count_base_work=1");
  for (uint64_t seed = 0; seed < seed_count(24); ++seed) {
    const Problem problem = random_product_line(seed);
    const Solutions all = enumerate(problem);
    const std::vector<size_t> shown = {seed % 3, problem.variable_count() - 1};
    std::map<Solution, int> drawn;
    for (const Solution& solution : all) drawn[projected_on(solution, shown)] = 0;
    Solver solver(problem);
    ASSERT_EQ(solver.count_over(shown).solutions.text(), std::to_string(drawn.size())) << seed;
    EXPECT_EQ(solver.count_over({}).solutions.text(), all.empty() ? "0" : "1");
    size_t left = 60 * drawn.size();
    solver.sample_over(shown, seed, [&](std::span<const Value> values) {
      const Solution solution(values.begin(), values.end());
      EXPECT_TRUE(all.contains(solution));
      ++drawn.at(projected_on(solution, shown));
      return --left > 0;
    });
    for (const auto& [part, times] : drawn) EXPECT_NEAR(times, 60, 35) << seed;
  }
}

TEST(Configuration, AVariableInNoConstraintCountsOnceItIsNamed) {
  Solver solver(
      load(xcsp("<var id='x'>0..2</var><var id='free'>1..4 9</var>", "<intension>gt(x,0)</intension>")));
  solver.assume({1, 3, false});
  const std::vector<size_t> both = {0, 1};
  EXPECT_EQ(solver.count().solutions.text(), "2");
  EXPECT_EQ(solver.count_over(both).solutions.text(), "8");
  std::set<Value> seen;
  solver.sample_over(both, 1, [&, left = 100](std::span<const Value> values) mutable {
    return seen.insert(values[1]), --left > 0;
  });
  EXPECT_EQ(seen, (std::set<Value>{1, 2, 4, 9}));
}

template <class Products>
std::set<std::array<Value, 6>> interactions_in(const Products& products, unsigned strength) {
  std::set<std::array<Value, 6>> found;
  for (const Solution& own : products) {
    for (size_t a = 0; a < own.size(); ++a) {
      for (size_t b = a; b < (strength > 1 ? own.size() : a + 1); ++b) {
        for (size_t c = b; c < (strength > 2 ? own.size() : b + 1); ++c)
          found.insert(
              {static_cast<Value>(a), static_cast<Value>(b), static_cast<Value>(c), own[a], own[b], own[c]});
      }
    }
  }
  return found;
}

TEST(Configuration, ATWiseSampleHasEveryInteraction) {
  const ScopedParameters small("cover_patience=60,cover_batch=40");
  for (uint64_t seed = 0; seed < seed_count(24); ++seed) {
    const Problem problem = random_product_line(seed);
    const Solutions all = enumerate(problem);
    const auto strength = static_cast<unsigned>(1 + seed % 3);
    const CoveringSample sample = Solver(problem).cover({strength});
    for (const Solution& product : sample.products) EXPECT_TRUE(all.contains(product)) << seed;
    EXPECT_EQ(interactions_in(sample.products, strength), interactions_in(all, strength)) << seed;
  }
  // Ten free switches need six products.
  const ScopedParameters patient("cover_patience=2000");
  EXPECT_EQ(Solver(load_files({{"a.cnf", "p cnf 10 0\n"}})).cover().products.size(), 6U);
}

TEST(Configuration, RankingsAndBudgetsFollowThePrices) {
  for (uint64_t seed = 0; seed < seed_count(16); ++seed) {
    const Problem problem = random_product_line(seed);
    Random random(seed);
    std::vector<Price> prices;
    prices.reserve(4);
    for (size_t variable = 0; variable < 4; ++variable)
      prices.push_back({variable, problem.declared_domain(variable).back().high, random.between(-5, 20)});
    std::vector<Value> costs;
    for (const Solution& solution : enumerate(problem)) {
      costs.push_back(0);
      for (const auto [variable, value, amount] : prices)
        costs.back() += solution[variable] == value ? amount : 0;
    }
    std::ranges::sort(costs);
    const auto affordable = std::ranges::upper_bound(costs, 12) - costs.begin();
    EXPECT_EQ(Solver(problem, {.budget = Budget{prices, 12}}).count().solutions.text(),
              std::to_string(affordable))
        << seed;
    costs.resize(std::min<size_t>(costs.size(), 5));
    std::vector<Value> ranked;
    Solutions distinct;
    for (const Optimum& each : Solver(problem).ranking(prices, 5).best) {
      ranked.push_back(each.cost);
      distinct.insert(each.values);
    }
    EXPECT_EQ(ranked, costs) << seed;
    EXPECT_EQ(distinct.size(), costs.size());
  }
}

TEST(Configuration, ACorrectionGivesUpAsLittleAsTheNearestSolution) {
  for (uint64_t seed = 0; seed < seed_count(30); seed += 2) {
    const Problem problem = random_product_line(seed);
    Solver solver(problem);
    for (size_t variable = 0; variable < problem.variable_count(); ++variable) solver.assume({variable, 1});
    const Solutions all = enumerate(problem);
    ptrdiff_t fewest = all.empty() ? 0 : PTRDIFF_MAX;
    for (const Solution& solution : all) fewest = std::min(fewest, std::ranges::count(solution, 0));
    const ConflictAnswer answer = solver.correction();
    EXPECT_EQ(std::ssize(answer.assumptions), fewest) << seed;
    for (const Assumption& each : answer.assumptions) solver.retract(each);
    EXPECT_EQ(solver.solve().status, all.empty() ? Status::kUnsatisfiable : Status::kSatisfiable);
  }
}

TEST(Configuration, HealthFindsTheEquivalencesAndRedundantClauses) {
  size_t findings = 0;
  for (uint64_t seed = 0; seed < seed_count(16); ++seed) {
    const std::string text = random_dimacs(seed);
    const Problem problem = load_files({{"a.cnf", text}});
    const Solutions all = enumerate(problem);
    if (all.empty()) continue;
    const HealthReport report = Solver(problem).health();
    std::map<std::vector<bool>, size_t> classes;
    for (size_t variable = 0; variable < problem.variable_count(); ++variable) {
      std::vector<bool> pattern;
      for (const Solution& solution : all) pattern.push_back(solution[variable] != all.begin()->at(variable));
      ++classes[pattern];
    }
    EXPECT_EQ(report.dead.size() + report.forced.size(), classes[std::vector<bool>(all.size())]) << seed;
    classes.erase(std::vector<bool>(all.size()));
    EXPECT_EQ(std::ssize(report.together),
              std::ranges::count_if(classes, [](const auto& each) { return each.second > 1; }))
        << seed;
    Instance instance = parse(text);
    for (Constraint& rule : std::span(instance.constraints).first(2)) {
      const Constraint::Form form = std::exchange(rule.form, BooleanClause{{{0, true}, {0, false}}});
      EXPECT_EQ(std::ranges::count(report.redundant_rules, rule.line, &SourceRule::line),
                brute_force(instance).size() == all.size() ? 1 : 0)
          << seed;
      rule.form = form;
    }
    findings += report.together.size() + report.redundant_rules.size();
  }
  EXPECT_GT(findings, 10U);
}

}  // namespace
}  // namespace becc::test
