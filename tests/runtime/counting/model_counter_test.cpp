// Counts, counts per value, valid domains and cheapest solutions, against a list of all solutions.
#include <gtest/gtest.h>

#include <map>

#include "runtime/questions/prices.hpp"
#include "tests/support/named.hpp"
#include "tests/support/random_constraints.hpp"
#include "tests/support/random_instances.hpp"

namespace becc::test {
namespace {

/// Asks one solver every question, under assumptions that come and go.
class Examiner {
 public:
  Examiner(const std::string& text, const CompileOptions& compiling, const SolverOptions& options)
      : file_(compile(text, compiling)),
        problem_(Problem::from_memory(file_)),
        solver_(problem_, options),
        random_(options.seed) {
    for (size_t variable = 0; variable < problem_.variable_count(); ++variable) {
      if (problem_.is_constrained(variable)) variables_.push_back(variable);
    }
  }

  void narrow(size_t variable, const ValueSet& domain) {
    if (!problem_.is_constrained(variable)) return;
    solver_.restrict_to(restrictions_.emplace_back(Restriction{variable, domain.min(), domain.max()}));
    for (Value value = domain.min(); value < domain.max(); ++value) {
      if (!domain.contains(value)) solver_.assume({variable, value, false});
    }
  }

  void examine(const Solutions& all, const Instance& instance) {
    for (int round = 0; round < 4 && !variables_.empty() && !testing::Test::HasFailure(); ++round) {
      Solutions left = all;
      const size_t kept = solver_.assumptions().size();
      for (int more = random_.between(0, std::min(round, 2)); more > 0; --more) {
        const Price choice = random_price(instance);
        solver_.assume({choice.variable, choice.value, random_.percent(40)});
      }
      std::erase_if(left, [&](const Solution& solution) {
        return std::ranges::any_of(solver_.assumptions(), [&](const Assumption& each) {
          return (value_in(solution, each.variable) == each.value) != each.equal;
        });
      });
      check_count(left);
      check_value_counts(left);
      check_count(left);
      check_picks(left, instance);
      while (solver_.assumptions().size() > kept && (left.empty() || random_.percent(50)))
        solver_.retract(solver_.assumptions().back());
    }
  }

 private:
  [[nodiscard]] Value value_in(const Solution& solution, size_t variable) const {
    return solution[static_cast<size_t>(std::ranges::find(variables_, variable) - variables_.begin())];
  }

  [[nodiscard]] Solution projected(std::span<const Value> values) const {
    Solution solution;
    for (const size_t variable : variables_) solution.push_back(values[variable]);
    return solution;
  }

  Price random_price(const Instance& instance) {
    const size_t variable = variables_[random_.below(variables_.size())];
    const std::vector<Value> values = instance.variables[variable].domain->values();
    return {variable, values[random_.below(values.size())], random_.between(-9, 9)};
  }

  void check_count(const Solutions& left) {
    const CountAnswer answer = solver_.count();
    EXPECT_TRUE(answer.complete);
    EXPECT_EQ(answer.solutions.text(), std::to_string(left.size()));
  }

  void check_value_counts(const Solutions& left) {
    const ValueCounts counts = solver_.value_counts();
    const DomainsAnswer domains = solver_.valid_domains();
    ASSERT_EQ(counts.status(), left.empty() ? Status::kUnsatisfiable : Status::kSatisfiable);
    ASSERT_EQ(domains.status, counts.status());
    ASSERT_EQ(counts.total().text(), std::to_string(left.size()));
    for (const size_t variable : std::span(variables_).first(left.empty() ? 0 : variables_.size())) {
      std::map<Value, size_t> expected;
      for (const Solution& solution : left) ++expected[value_in(solution, variable)];
      std::vector<Value> valid;
      std::vector<Interval> covered;
      for (const auto& [low, high, each] : counts.of(variable)) {
        covered.push_back({low, high});
        for (Value value = low; value <= high && !each.words.empty(); ++value) {
          EXPECT_EQ(each.text(), std::to_string(expected[valid.emplace_back(value)]));
        }
      }
      EXPECT_EQ(valid.size(), expected.size());
      EXPECT_EQ(domains.values[variable], valid);
      std::vector<Interval> declared;
      for (const auto [low, high] : problem_.declared_domain(variable)) declared.push_back({low, high});
      EXPECT_EQ(ValueSet(covered), ValueSet(declared));
    }
  }

  void check_picks(const Solutions& left, const Instance& instance) {
    int drawn = 0;
    solver_.sample(random_.bits(), [&](std::span<const Value> values) {
      EXPECT_TRUE(left.contains(projected(values)));
      return ++drawn < 5;
    });
    EXPECT_EQ(drawn, left.empty() ? 0 : 5);
    std::vector<Price> prices(8);
    std::ranges::generate(prices, [&] { return random_price(instance); });
    check_cheapest(solver_.cheapest(prices), left, prices);
    const rt::Model model(rt::Image::copy(file_));
    const rt::PriceList list(model.image(), prices);
    if (!model.image().bounds_variables.empty() || model.image().meta.refuted != 0 || !random_.percent(25))
      return;
    rt::StopCondition stop;
    rt::Portfolio portfolio(model, {}, stop);
    const rt::Portfolio::Call call(portfolio);
    check_cheapest(list.minimize_by_search(portfolio, {solver_.assumptions(), restrictions_}), left, prices);
  }

  void check_cheapest(const Optimum& optimum, const Solutions& left, const std::vector<Price>& prices) const {
    const auto cost_of = [&](const Solution& solution) {
      Value cost = 0;
      for (const auto& [variable, value, amount] : prices)
        cost += value_in(solution, variable) == value ? amount : 0;
      return cost;
    };
    ASSERT_EQ(optimum.status, left.empty() ? Status::kUnsatisfiable : Status::kSatisfiable);
    if (left.empty()) return;
    EXPECT_TRUE(optimum.is_proved() && left.contains(projected(optimum.values)));
    EXPECT_EQ(optimum.cost, cost_of(projected(optimum.values)));
    EXPECT_EQ(optimum.cost, cost_of(std::ranges::min(left, {}, cost_of)));
  }

  FileImage file_;
  Problem problem_;
  Solver solver_;
  Random random_;
  std::vector<size_t> variables_;
  std::vector<Restriction> restrictions_;
};

std::optional<Precount> precount_if(bool wanted) { return wanted ? std::optional(Precount()) : std::nullopt; }

void examine(const std::string& text, CompileOptions compiling, uint64_t seed,
             Propagation propagation = Propagation::kAuto) {
  SCOPED_TRACE(text);
  const Instance instance = parse(text);
  compiling.precount = precount_if(seed % 3 == 0);
  Examiner(
      text, compiling,
      {.seed = seed, .propagation = propagation, .learning = seed % 4 == 1 ? Learning::kOff : Learning::kOn})
      .examine(brute_force(instance), instance);
}

TEST(ModelCounter, EqualsBruteForceOnTablesInEveryEncoding) {
  for (uint64_t seed = 0; seed < seed_count(64) && !HasFailure(); ++seed) {
    const auto [encoding, propagation] = kPairings[seed % 2 == 0 ? 0 : seed / 2 % kPairings.size()];
    examine(any_instance(seed), {.encoding = encoding}, seed, propagation);
  }
}

TEST(ModelCounter, EqualsBruteForceOnClauses) {
  for (uint64_t seed = 0; seed < seed_count(200) && !HasFailure(); ++seed)
    examine(random_dimacs(seed), {.rules = KeptRules::kNever}, seed);
}

TEST(ModelCounter, EqualsBruteForceWithPrimitivesAndAuxiliaries) {
  uint64_t seed = 0;
  for (const std::string& kind : constraint_kinds()) {
    for (uint64_t round = 0; round < seed_count(2) && !HasFailure(); ++round, ++seed) {
      for (const Lowering lowering : {Lowering::kTables, Lowering::kPrimitives})
        examine(random_constraint_instance(kind, seed), {.lowering = lowering}, seed);
    }
  }
  for (seed = 0; seed < seed_count(10) && !HasFailure(); ++seed) examine(crowded_instance(seed), {}, seed);
}

/// The compiler sees ranges, and only the solver hears that they are narrow.
TEST(ModelCounter, EqualsBruteForceOnRanges) {
  int examined = 0;
  uint64_t seed = 0;
  for (const std::string& kind : constraint_kinds()) {
    for (uint64_t round = 0; round < seed_count(1) && kind != "precedenceOfDomains" && !HasFailure();
         ++round) {
      const std::string text = random_constraint_instance(kind, ++seed);
      if (error_of(widened(text)) != "no error") continue;
      SCOPED_TRACE(text);
      const Instance narrow = parse(text);
      Examiner examiner(widened(text), {}, {.seed = seed, .learning = Learning::kOn});
      for (size_t variable = 0; variable < 5; ++variable)
        examiner.narrow(variable, *narrow.variables[variable].domain);
      examiner.examine(brute_force(narrow), narrow);
      ++examined;
    }
  }
  EXPECT_GE(examined, 30);
}

/// Blocks of clauses near the threshold, which share a few variables: they fail, learn, and fall apart.
std::string loosely_coupled_blocks(uint64_t seed) {
  constexpr int kShared = 4;
  constexpr int kPerBlock = 9;
  Random random(seed);
  std::string text;
  for (int block = 0; block < 3; ++block) {
    for (int clause = random.between(32, 42); clause > 0; --clause) {
      for (const int pick : random.sample(kShared + kPerBlock, 3))
        text += std::to_string((pick < kShared ? pick + 1 : pick + 1 + block * kPerBlock) *
                               (random.percent(50) ? 1 : -1)) +
                " ";
      text += "0\n";
    }
  }
  return "p cnf " + std::to_string(kShared + 3 * kPerBlock) + " " +
         std::to_string(std::ranges::count(text, '\n')) + "\n" + text;
}

TEST(ModelCounter, LearnedClausesAndASmallCacheChangeNoCount) {
  uint64_t learned = 0;
  for (uint64_t seed = 0; seed < seed_count(300); ++seed) {
    const Problem problem = load(loosely_coupled_blocks(seed), {.rules = KeptRules::kNever});
    const std::string expected = std::to_string(Solver(problem).enumerate().solutions);
    Solver solver(problem, {.learning = Learning::kOn});
    ASSERT_EQ(solver.value_counts().total().text(), expected) << seed;
    ASSERT_EQ(Solver(problem, {.count_memory = 500}).count().solutions.text(), expected) << seed;
    learned += solver.statistics().learned_clauses;
  }
  EXPECT_GT(learned, 1000U);
}

/// No two neighbours of a row are both 1.
std::string fibonacci_row(int length) {
  std::string text = "p cnf " + std::to_string(length) + " " + std::to_string(length - 1) + "\n";
  for (int cell = 1; cell < length; ++cell)
    text += std::to_string(-cell) + " " + std::to_string(-cell - 1) + " 0\n";
  return text;
}

TEST(ModelCounter, CountsPassAnyWord) {
  for (const unsigned threads : {1U, 2U}) {
    Solver solver(load(fibonacci_row(298)), {.threads = threads});
    EXPECT_EQ(solver.count().solutions.text(),
              "222232244629420445529739893461909967206666939096499764990979600");  // F(300)
    EXPECT_EQ(solver.value_counts().of(0).back().each.text(),
              "84885164052257330097714121751630835360966663883732297726369399");  // F(298)
  }
  Solver wide(load(xcsp("<array id='x' size='[2]'>0..4000000000000</array>",
                        "<intension>ge(x[0],1)</intension><intension>ge(x[1],1)</intension>")));
  wide.assume({1, 77, false});
  EXPECT_EQ(wide.count().solutions.text(), "15999999999996000000000000");
}

TEST(ModelCounter, ACountThatIsCutShortIsALowerBound) {
  const Problem problem = load(fibonacci_row(80));
  const Natural all = Solver(problem).count().solutions;
  int cut = 0;
  for (uint64_t nodes = 1; nodes < 600; nodes += 7) {
    Solver solver(problem);
    solver.set_limits({.nodes = nodes});
    const CountAnswer answer = solver.count();
    EXPECT_TRUE(answer.complete ? answer.solutions == all : answer.solutions.words <= all.words);
    cut += answer.complete ? 0 : 1;
  }
  EXPECT_GT(cut, 10);
  Solver solver(problem);
  solver.set_limits({.nodes = 100});
  EXPECT_EQ(solver.value_counts().status(), Status::kUnknown);
}

TEST(ModelCounter, PaperModeEnumerates) {
  Solver solver(load(fibonacci_row(16), {.precount = Precount()}), {.paper = true});
  EXPECT_EQ(solver.count().solutions.text(), "2584");
  EXPECT_GE(solver.statistics().nodes, 2584U);
}

TEST(ModelCounter, AStoredGraphNeedsNoSearch) {
  Solver solver(load(fibonacci_row(60), {.precount = Precount()}));
  solver.assume({0, 1});
  EXPECT_EQ(solver.count().solutions.text(), "1548008755920");
  EXPECT_EQ(solver.valid_domains().values[1], std::vector<Value>{0});
  EXPECT_EQ(solver.cheapest(std::vector<Price>{{1, 1, -5}, {2, 1, -3}}).cost, -3);
  EXPECT_EQ(solver.statistics().nodes, 0U);
}

TEST(ModelCounter, WithoutRoomForAGraphOnlyTheCheapestIsFound) {
  const Problem problem = load(fibonacci_row(60), {.precount = Precount{.bytes = 1000}});
  EXPECT_FALSE(problem.has_graph());
  Solver solver(problem, {.count_memory = 1000});
  EXPECT_THROW(solver.value_counts(), Error);
  EXPECT_EQ(solver.cheapest(std::vector<Price>{{0, 1, -4}, {1, 1, -5}, {2, 1, -3}}).cost, -7);
  EXPECT_THROW(solver.cheapest(std::vector<Price>{{0, 1, INT64_MIN}}), Error);
}

TEST(ModelCounter, AVariableInNoConstraintTakesItsCheapestValue) {
  Solver solver(load(xcsp("<var id='a'>0 1</var><var id='free'>3..5</var>", extension("a", "1"))));
  EXPECT_EQ(solver.cheapest(std::vector<Price>{{0, 1, 2}, {1, 3, 7}}).values, (std::vector<Value>{1, 4}));
  solver.assume({1, 5, false});
  EXPECT_EQ(solver.cheapest(std::vector<Price>{{0, 1, 2}, {1, 3, 7}, {1, 4, 8}, {1, 5, -1}}).cost, 9);
}

TEST(ModelCounter, SamplesPassAChiSquareTest) {
  const std::string lopsided =
      xcsp("<var id='x'>0..300</var><var id='y'>0..3</var><var id='z'>0..2</var>",
           "<intension>le(x,mul(y,y))</intension><intension>imp(gt(y,0),ne(y,z))</intension>");
  for (const std::string& text :
       {fibonacci_row(9), lopsided, std::string("p cnf 7 4\n2 3 4 0\n-2 -3 0\n-4 5 6 0\n1 -5 -7 0\n")}) {
    Solver solver(load(text, {.precount = Precount()}));
    solver.assume({0, 1, false});
    const uint64_t solutions = solver.enumerate().solutions;
    ASSERT_GT(solutions, 20U);
    constexpr double kEach = 100;
    std::map<Solution, double> seen;
    uint64_t drawn = 0;
    solver.sample(7, [&](std::span<const Value> values) {
      ++seen[{values.begin(), values.end()}];
      return static_cast<double>(++drawn) < kEach * static_cast<double>(solutions);
    });
    ASSERT_EQ(seen.size(), solutions);
    double chi_square = 0;
    for (const auto& [solution, times] : seen) chi_square += (times - kEach) * (times - kEach) / kEach;
    const auto freedom = static_cast<double>(solutions - 1);
    EXPECT_NEAR(chi_square, freedom, 3.5 * std::sqrt(2 * freedom));
  }
}

}  // namespace
}  // namespace becc::test
