#include <gtest/gtest.h>

#include <algorithm>

#include "runtime/kernels/dispatch.hpp"
#include "runtime/optimization/incumbent.hpp"
#include "runtime/questions/portfolio.hpp"
#include "runtime/search/search.hpp"
#include "tests/support/checked.hpp"
#include "tests/support/planted.hpp"
#include "tests/support/random_constraints.hpp"
#include "tests/support/random_instances.hpp"
#include "tests/support/support.hpp"

namespace becc::test {
namespace {

/// Extends each of the source's solutions to a value per node, by backtracking over the file's matrices
/// alone.
class Witnesses {
 public:
  explicit Witnesses(const rt::Image& image)
      : image_(image), neighbours_(image.node_count()), assignment_(image.node_count()) {
    for (const format::Edge& edge : image.edges) {
      Neighbour of_rows{edge.column_node, Supports(image.node_sizes[edge.column_node])};
      Neighbour of_columns{edge.row_node, Supports(image.node_sizes[edge.row_node])};
      image.for_each_pair(image.matrices[edge.matrix], [&](uint32_t row, uint32_t column) {
        of_rows.supports[column].push_back(row);
        of_columns.supports[row].push_back(column);
      });
      neighbours_[edge.row_node].push_back(std::move(of_rows));
      neighbours_[edge.column_node].push_back(std::move(of_columns));
    }
  }

  std::vector<std::vector<uint32_t>> of(const Solutions& solutions) {
    std::vector<std::vector<uint32_t>> witnesses;
    for (const Solution& solution : solutions) {
      std::ranges::fill(assignment_, rt::kNone);
      for (const format::Variable& variable : image_.variables) {
        if (variable.node == rt::kNone) continue;
        const auto values = image_.values_of(variable);
        assignment_[variable.node] =
            static_cast<uint32_t>(std::ranges::find(values, solution[variable.node]) - values.begin());
      }
      EXPECT_TRUE(extend());
      witnesses.push_back(assignment_);
    }
    return witnesses;
  }

 private:
  using Supports = std::vector<Indices>;
  struct Neighbour {
    rt::Node node;
    Supports supports;  // of each of its values
  };

  [[nodiscard]] Indices candidates(rt::Node node) const {
    Indices values = first_indices(image_.node_sizes[node]);
    for (const auto& [other, supports] : neighbours_[node]) {
      if (assignment_[other] == rt::kNone) continue;
      const Indices& allowed = supports[assignment_[other]];
      std::erase_if(values, [&](Index value) { return !std::ranges::binary_search(allowed, value); });
    }
    return values;
  }

  /// The node with the fewest candidates goes first.
  bool extend() {
    rt::Node next = rt::kNone;
    Indices values;
    for (rt::Node node = 0; node < assignment_.size() && (next == rt::kNone || values.size() > 1); ++node) {
      if (assignment_[node] != rt::kNone) continue;
      if (Indices own = candidates(node); next == rt::kNone || own.size() < values.size()) {
        next = node;
        values = std::move(own);
      }
    }
    if (next == rt::kNone) return true;
    for (const Index value : values) {
      assignment_[next] = value;
      if (extend()) return true;
    }
    assignment_[next] = rt::kNone;
    return false;
  }

  const rt::Image& image_;
  std::vector<std::vector<Neighbour>> neighbours_;
  std::vector<uint32_t> assignment_;
};

bool has(const rt::ValueBits& bits, const std::vector<uint32_t>& solution) {
  return solution[bits.node] / rt::kWordBits == bits.index &&
         (bits.values & rt::bit(solution[bits.node])) != 0;
}

/// Each learned clause and nogood against all solutions. Returns how many there were.
int check_clauses_on_tables(const std::string& text, uint64_t seed) {
  const rt::Model model(rt::Image::copy(compile(text, {.paper = true})));
  const Solutions expected = brute_force(parse(text));
  const auto solutions = Witnesses(model.image()).of(expected);
  int clauses = 0;
  const ScopedAuditor auditor({.on_clause = [&](const rt::Engine& engine,
                                                std::span<const rt::Literal> clause) {
    ++clauses;
    for (const auto& solution : solutions) {
      ASSERT_TRUE(std::ranges::any_of(clause, [&](const rt::Literal& literal) {
        return has({literal.node, literal.word - engine.domains().first_word(literal.node), literal.values},
                   solution);
      }));
    }
  }});
  rt::Search search(model, {.seed = seed, .learning = Learning::kOn}, nullptr);
  size_t found = 0;
  search.run({}, {[&] { return ++found > 0; }, [] { return false; }});
  EXPECT_EQ(found, expected.size());
  return clauses;
}

TEST(Learning, ClausesOnTablesHoldInAllSolutionsAndCountsAreExact) {
  int clauses = 0;
  for (uint64_t seed = 0; seed < 100; ++seed) {
    SCOPED_TRACE(seed);
    clauses += check_clauses_on_tables(seed % 2 == 0 ? any_instance(seed) : hard_instance(seed), seed);
  }
  for (const std::string& kind : constraint_kinds()) {
    SCOPED_TRACE(kind);
    clauses += check_clauses_on_tables(random_constraint_instance(kind, 1), 0);
  }
  EXPECT_GT(clauses, 500);
}

TEST(Learning, AnAnalysisPastItsBudgetLearnsTheDecisions) {
  for (const std::string budget : {"0", "3"}) {
    const ScopedParameters tight("analysis_max_factor_words=" + budget);
    int clauses = 0;
    for (uint64_t seed = 0; seed < 6; ++seed) clauses += check_clauses_on_tables(hard_instance(seed), seed);
    EXPECT_GT(clauses, 30);
    const Planted planted = planted_instance(2);
    const ScopedChecks checks(planted.solution);
    const ScopedParameters seldom("check_interval=100");
    Solver solver(load(planted.text));
    solver.set_limits({.fails = 300});
    EXPECT_NE(solver.solve().status, Status::kUnsatisfiable);
    EXPECT_GT(checks.counts().clauses_against_the_solution, 10U);
  }
}

TEST(Learning, BranchingStrategiesRestartOnlyUnderTheAutomaticPolicy) {
  const ScopedParameters short_turns(
      "strategy_first_slice=1e3,restart_luby_unit=1e6,restart_plain_luby_unit=1e6,restart_geometric_first="
      "1e6,check_interval=1e9");
  const auto restarts_under = [](Restarts policy) {
    Solver solver(load(planted_instance(2).text), {.restarts = policy});
    solver.set_limits({.fails = 200});
    EXPECT_NE(solver.solve().status, Status::kUnsatisfiable);
    return solver.statistics().restarts;
  };
  EXPECT_GT(restarts_under(Restarts::kAuto), 0U);
  EXPECT_EQ(restarts_under(Restarts::kLuby), 0U);
}

TEST(Learning, ExplanationsOfEdgesAndClausesHoldInEachEncoding) {
  const ScopedChecks checks;
  for (uint64_t seed = 0; seed < seed_count(60); ++seed) {
    const ScopedParameters by_variables(seed < 30 ? "analysis_large_table=4e9" : "analysis_large_table=0");
    const auto [encoding, propagation] = kPairings[seed / 2 % kPairings.size()];
    Solver solver(load(seed % 2 == 0 ? any_instance(seed) : hard_instance(seed), {.encoding = encoding}),
                  {.propagation = propagation, .learning = Learning::kOn});
    solver.set_limits({.nodes = 60});
    solver.enumerate();
  }
  EXPECT_GT(checks.counts().explanations_of_edges, 5000U);
  EXPECT_GT(checks.counts().explanations_of_clauses, 50U);
}

/// The solutions as values of the nodes, from a search that does not learn.
std::vector<rt::NodeValues> solutions_without_learning(const rt::Model& model) {
  std::vector<rt::NodeValues> solutions;
  rt::Search search(model, {.learning = Learning::kOff}, nullptr);
  const auto take = [&] {
    return solutions.push_back(values_of_solution(search.domains(), model.image().variable_nodes())), true;
  };
  search.run({}, {take, [] { return false; }});
  return solutions;
}

TEST(Learning, ClausesOnPrimitivesHoldInAllSolutions) {
  const ScopedParameters small("domain_always_enumerated=2,all_different_max_values=5,check_interval=1e9");
  int clauses = 0;
  for (uint64_t seed = 0; seed < seed_count(42); ++seed) {
    const std::string text = crowded_instance(seed);
    SCOPED_TRACE(text);
    const rt::Model model(rt::Image::copy(compile(text, {.lowering = Lowering::kPrimitives})));
    const std::vector<rt::NodeValues> solutions = solutions_without_learning(model);
    const ScopedAuditor auditor(
        {.on_clause = [&](const rt::Engine& engine, std::span<const rt::Literal> clause) {
          ++clauses;
          const rt::Domains& domains = engine.domains();
          for (const rt::NodeValues& solution : solutions) {
            ASSERT_TRUE(std::ranges::any_of(clause, [&](const rt::Literal& literal) {
              const int64_t value = solution[literal.node];
              if (domains.is_bound(literal.node)) return value < rt::as_bound(literal.values);
              return domains.first_word(literal.node) + value / rt::kWordBits == literal.word &&
                     (literal.values >> value % rt::kWordBits & 1) != 0;
            }));
          }
        }});
    rt::Search search(model, {.seed = seed, .learning = Learning::kOn}, nullptr);
    size_t found = 0;
    search.run({}, {[&] { return ++found > 0; }, [] { return false; }});
    EXPECT_EQ(found, solutions.size());
  }
  EXPECT_GT(clauses, 100);
}

/// Parity constraints on a ladder, one of them odd: exponential without learning.
std::string dubois(int rungs) {
  std::string constraints;
  const int ring = 2 * rungs;
  for (int node = 0; node < ring; ++node) {
    std::string scope;
    for (const int variable : {node, (node + 1) % ring, ring + std::min(node, ring - 1 - node)})
      scope += " x[" + std::to_string(variable) + "]";
    constraints += extension(scope, "(0,0,0)(0,1,1)(1,0,1)(1,1,0)", node > 0);
  }
  return xcsp("<array id='x' size='[" + std::to_string(3 * rungs) + "]'>0 1</array>", constraints);
}

TEST(Learning, SettlesDuboisWherePlainSearchDoesNot) {
  const Problem problem = load(dubois(50));
  for (const auto& [options, status] : {std::pair{SolverOptions{}, Status::kUnsatisfiable},
                                        {SolverOptions{.learning = Learning::kOff}, Status::kUnknown},
                                        {SolverOptions{.paper = true}, Status::kUnknown}}) {
    Solver solver(problem, options);
    solver.set_limits({.fails = 5000});
    EXPECT_EQ(solver.solve().status, status);
    EXPECT_EQ(solver.statistics().learned_clauses > 0, status == Status::kUnsatisfiable);
  }
}

TEST(Learning, AutoBacksOffWhenClausesSkipNoLevelsAndTriesAgainLater) {
  rt::LearningPolicy policy({});
  int learned = 0;
  int switches = 0;
  for (int conflict = 0; conflict < 100'000; ++conflict) {
    const bool learns = policy.learns();
    learned += learns ? 1 : 0;
    policy.record({.work = learns ? 50'000U : 4000U, .events = 100, .causes = 5000, .ignored_decisions = 0});
    switches += policy.learns() != learns ? 1 : 0;
  }
  EXPECT_LT(learned, 1000);
  EXPECT_GT(switches, 2);
}

TEST(Learning, WithPrimitivesNoThreadSwitchesItOff) {
  rt::LearningPolicy policy({}, true);
  for (int conflict = 0; conflict < 10'000; ++conflict) policy.record({1, 1, 1'000'000, 0});
  EXPECT_TRUE(policy.learns());
  const rt::Model model(rt::Image::copy(compile(planted_instance(1).text)));
  rt::StopCondition stop;
  std::atomic<int> learners = 0;
  rt::Portfolio(model, {.threads = 8}, stop).on_all_threads([&](rt::SearchThread& thread) {
    learners += thread.search().engine().learns() ? 1 : 0;
  });
  EXPECT_EQ(learners, 8);
}

TEST(Learning, TheClauseDatabaseIsBounded) {
  const ScopedParameters small(
      "deletion_first_limit=500,deletion_tier2_lbd=1000,deletion_glue_lbd=1000,deletion_max_protected=300,"
      "deletion_max_clauses=600");
  const rt::Model model(rt::Image::copy(compile(endless_instance())));
  rt::Search search(model, {.learning = Learning::kOn}, nullptr);
  search.run({}, {[] { return true; }, [&] { return search.statistics().learned_clauses >= 4000; }});
  EXPECT_EQ(search.statistics().learned_clauses, 4000U);
  EXPECT_LT(search.engine().clauses().count(), 2000U);
}

}  // namespace
}  // namespace becc::test
