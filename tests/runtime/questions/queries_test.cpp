#include <gtest/gtest.h>

#include <algorithm>

#include "becc/becc.h"
#include "tests/support/random_constraints.hpp"
#include "tests/support/random_instances.hpp"
#include "tests/support/support.hpp"

namespace becc::test {
namespace {

/// Answers by filtering the list of all solutions.
class Oracle {
 public:
  explicit Oracle(const Instance& instance) : instance_(instance), all_(brute_force(instance)) {
    size_t next = 0;
    for (const Variable& variable : instance.variables)
      columns_.push_back(variable.constrained ? next++ : SIZE_MAX);
  }

  [[nodiscard]] std::vector<Solution> solutions(const std::vector<Assumption>& assumptions) const {
    const auto allowed = [&](size_t variable, Value value) {
      return std::ranges::all_of(assumptions, [&](const Assumption& a) {
        return a.variable != variable || (a.value == value) == a.equal;
      });
    };
    std::vector<Solution> kept(all_.begin(), all_.end());
    for (size_t variable = 0; variable < columns_.size(); ++variable) {
      if (columns_[variable] != SIZE_MAX) {
        std::erase_if(
            kept, [&](const Solution& solution) { return !allowed(variable, solution[columns_[variable]]); });
      } else if (std::ranges::none_of(instance_.variables[variable].domain->values(),
                                      [&](Value value) { return allowed(variable, value); })) {
        kept.clear();
      }
    }
    return kept;
  }

  [[nodiscard]] std::vector<std::vector<Value>> domains(const std::vector<Solution>& solutions) const {
    std::vector<std::vector<Value>> result;
    for (const size_t column : columns_) {
      std::set<Value> values;
      for (size_t index = 0; column != SIZE_MAX && index < solutions.size(); ++index)
        values.insert(solutions[index][column]);
      result.emplace_back(values.begin(), values.end());
    }
    return result;
  }

 private:
  const Instance& instance_;
  Solutions all_;
  std::vector<size_t> columns_;
};

void expect_minimal_conflict(Solver& solver, const Oracle& oracle) {
  const ConflictAnswer conflict = solver.conflict();
  ASSERT_EQ(conflict.status, Status::kUnsatisfiable);
  EXPECT_TRUE(oracle.solutions(conflict.assumptions).empty());
  for (const Assumption& member : conflict.assumptions) {
    EXPECT_EQ(std::ranges::count(solver.assumptions(), member), 1);
    std::vector<Assumption> rest = conflict.assumptions;
    std::erase(rest, member);
    EXPECT_FALSE(oracle.solutions(rest).empty());
  }
}

void expect_right_domains(Solver& solver, const std::vector<std::vector<Value>>& expected) {
  EXPECT_EQ(solver.valid_domains().values, expected);
  const DomainsAnswer propagated = solver.propagate();
  for (size_t variable = 0; variable < expected.size(); ++variable)
    EXPECT_TRUE(std::ranges::includes(propagated.values.at(variable), expected[variable]));
  const Answer answer = solver.solve();
  for (const auto& [variable, value, equal] : solver.assumptions())
    EXPECT_EQ(answer.values.at(variable) == value, equal);
}

TEST(Queries, EqualBruteForceAcrossLongSequencesOfAssumeAndRetract) {
  std::array<int, 2> by_outcome{};
  const std::vector<std::string> kinds = constraint_kinds();
  for (uint64_t seed = 0; seed < 70; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const std::string text =
        seed < 50 ? any_instance(seed) : random_constraint_instance(kinds[random.below(kinds.size())], seed);
    const Instance instance = parse(text);
    const Oracle oracle(instance);
    Solver solver(load(text, {.paper = seed % 4 == 0}),
                  {.paper = seed % 7 == 0, .learning = static_cast<Learning>(seed % 3)});
    for (int step = 0; step < 60; ++step) {
      const std::vector<Solution> expected = oracle.solutions(solver.assumptions());
      ++by_outcome[expected.empty() ? 0 : 1];
      if (expected.empty()) {
        EXPECT_EQ(solver.valid_domains().status, Status::kUnsatisfiable);
        expect_minimal_conflict(solver, oracle);
      } else {
        expect_right_domains(solver, oracle.domains(expected));
      }
      if (step % 4 == 0) {
        EXPECT_EQ(solver.enumerate().solutions, expected.size());
      }
      if (!solver.assumptions().empty() && random.percent(expected.empty() ? 80 : 25)) {
        EXPECT_TRUE(solver.retract(solver.assumptions()[random.below(solver.assumptions().size())]));
        continue;
      }
      const size_t variable = random.below(instance.variables.size());
      const std::vector<Value> declared = instance.variables[variable].domain->values();
      solver.assume({variable, declared[random.below(declared.size())], random.percent(50)});
    }
  }
  EXPECT_GT(std::ranges::min(by_outcome), 1000);
}

TEST(Queries, PartsAreDisjointAndHoldAllSolutions) {
  for (uint64_t seed = 0; seed < 40; ++seed) {
    const Problem problem = load(any_instance(seed));
    Solver solver(problem);
    const size_t wanted = 1 + seed * seed % 50;
    const auto parts = solver.split(wanted);
    EXPECT_LE(parts.size(), wanted);
    std::multiset<Solution> found;
    for (const std::vector<Assumption>& part : parts) {
      solver.retract_all();
      for (const Assumption& assumption : part)
        solver.assume(problem.assumption(problem.assumption_text(assumption)));
      solver.enumerate([&](std::span<const Value> values) {
        return found.emplace(values.begin(), values.end()) != found.end();
      });
    }
    EXPECT_EQ(found.size(), std::set(found.begin(), found.end()).size()) << seed;
    EXPECT_EQ(found.size(), enumerate(problem).size()) << seed;
  }
}

TEST(Queries, LimitsGiveUnknownAndApplyToEachCall) {
  Solver solver(load(endless_instance()));
  solver.set_limits({.nodes = 100});
  EXPECT_EQ(solver.solve().status, Status::kUnknown);
  EXPECT_EQ(solver.valid_domains().status, Status::kUnknown);
  EXPECT_EQ(solver.conflict().status, Status::kUnknown);
  EXPECT_EQ(solver.statistics().nodes, 300U);
  solver.set_limits({.seconds = 0.01});
  EXPECT_FALSE(solver.enumerate().complete);
}

TEST(Queries, AnInterruptionStopsEvenAQueryThatNeedsNoSearch) {
  Solver solver(load(pigeons(3, true)));
  solver.assume({0, 1});
  solver.assume({1, 1});
  solver.interrupt();
  EXPECT_EQ(solver.conflict().status, Status::kUnknown);
  EXPECT_EQ(solver.conflict().assumptions.size(), 2U);
}

TEST(Queries, UnknownNamesAndValuesAreErrors) {
  const Problem problem = load(read_source("examples/configurator/bicycle.xml"));
  for (const char* text : {"saddle=1", "gears=2", "gears=", "gears=3x", "frame=disc", "frame=1", "frame"}) {
    EXPECT_THROW(static_cast<void>(problem.assumption(text)), Error) << text;
  }
  EXPECT_THROW(Solver(problem).assume({problem.variable("gears"), 2}), Error);
  EXPECT_THROW(Solver(problem).assume({99, 2}), Error);
}

TEST(CApi, Optimizes) {
  const FileImage file = compile(read_source("examples/workshop.xml"));
  becc_problem* const problem = becc_load_memory(file.data(), file.size());
  becc_solver* const solver = becc_solver_new(problem, 0, 1);
  EXPECT_EQ(becc_sense(problem), BECC_MINIMIZE);
  const int64_t* values = nullptr;
  int64_t cost = 0;
  int64_t last = 0;
  EXPECT_EQ(becc_best(solver, &values, &cost), BECC_ERROR);
  const auto remember = [](const int64_t*, size_t, int64_t better, void* context) {
    *static_cast<int64_t*>(context) = better;
    return 1;
  };
  EXPECT_EQ(becc_optimize(solver, BECC_NO_OBJECTIVE, 0, nullptr, nullptr, remember, &last), BECC_SATISFIABLE);
  ASSERT_EQ(becc_best(solver, &values, &cost), 1);
  EXPECT_EQ(std::vector({last, cost, values[12]}), std::vector<int64_t>(3, 200));
  const int64_t latest_start = 600 - 45 - 30 - 20;
  EXPECT_EQ(becc_optimize(solver, BECC_MAXIMIZE, 0, &latest_start, values, nullptr, nullptr),
            BECC_UNSATISFIABLE);
  EXPECT_EQ(becc_bound(solver, &cost), 1);
  EXPECT_EQ(cost, latest_start);
  const auto log = [](int is_solution, const int64_t* own, const int64_t*, const char*, unsigned,
                      void* context) {
    if (is_solution != 0) *static_cast<int64_t*>(context) = *own;
  };
  EXPECT_EQ(becc_set_gaps(solver, -1, 0), BECC_ERROR);
  becc_set_gaps(solver, 1000, 0);
  becc_set_log(solver, log, &last);
  becc_optimize(solver, BECC_NO_OBJECTIVE, 0, nullptr, nullptr, nullptr, nullptr);
  EXPECT_EQ(becc_best(solver, &values, &cost), 0);
  EXPECT_EQ(last, cost);
  becc_solver_free(solver);
  becc_problem_free(problem);
}

TEST(CApi, AnswersAndReportsErrorsWithoutThrowing) {
  const FileImage file = compile(read_source("examples/paper-example-1.xml"));
  EXPECT_EQ(becc_load_memory(file.data(), 40), nullptr);
  EXPECT_STREQ(becc_error(), "the file is cut short");
  becc_problem* const problem = becc_load_memory(file.data(), file.size());
  becc_solver* const solver = becc_solver_new(problem, 0, 1);
  size_t x1 = 9;
  EXPECT_EQ(becc_find_variable(problem, "x7", &x1), BECC_ERROR);
  EXPECT_EQ(becc_find_variable(problem, "x1", &x1), BECC_OK);
  EXPECT_EQ(becc_variable_name(problem, 6), nullptr);
  int64_t low = 9;
  int64_t high = 9;
  EXPECT_EQ(becc_declared_range(problem, x1, 0, &low, &high), 1);
  EXPECT_EQ(becc_declared_range(problem, x1, 1, &low, &high), 0);
  const std::array texts{becc_variable_name(problem, x1), becc_value_text(problem, x1, low),
                         becc_value_text(problem, x1, high)};
  EXPECT_EQ(std::string(texts[0]) + texts[1] + texts[2], "x101");
  becc_problem_free(problem);
  becc_interrupt(solver);
  becc_cancel_interrupt(solver);

  uint64_t solutions = 0;
  EXPECT_EQ(becc_enumerate(solver, nullptr, nullptr, &solutions), BECC_SATISFIABLE);
  EXPECT_EQ(solutions, 6U);
  EXPECT_EQ(becc_enumerate(
                solver, [](const int64_t*, size_t, void*) -> int { throw 1; }, nullptr, nullptr),
            BECC_ERROR);
  EXPECT_EQ(becc_solve(nullptr, nullptr), BECC_ERROR);

  size_t count = 0;
  size_t variable = 9;
  int64_t value = 9;
  int equal = 9;
  EXPECT_EQ(becc_assume(solver, 3, 1, 1), BECC_OK);
  EXPECT_EQ(becc_assume(solver, x1, 0, 0), BECC_OK);
  EXPECT_EQ(becc_conflict(solver, &count), BECC_UNSATISFIABLE);
  EXPECT_EQ(becc_conflict_member(solver, 0, &variable, &value, &equal), BECC_OK);
  EXPECT_EQ(std::tuple(count, variable, value, equal), std::tuple(size_t{1}, x1, int64_t{0}, 0));
  EXPECT_EQ(becc_retract(solver, x1, 0, 0), 1);

  const int64_t* values = nullptr;
  EXPECT_EQ(becc_valid_domains(solver), BECC_SATISFIABLE);
  EXPECT_EQ(becc_domain(solver, 4, &values, &count), BECC_OK);
  EXPECT_EQ(std::vector(values, values + count), (std::vector<int64_t>{0, 1}));
  becc_solver_free(solver);
}

}  // namespace
}  // namespace becc::test
