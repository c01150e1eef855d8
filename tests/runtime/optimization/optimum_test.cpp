#include <gtest/gtest.h>

#include "runtime/optimization/optimizer.hpp"
#include "runtime/optimization/value_costs.hpp"
#include "tests/support/random_constraints.hpp"
#include "tests/support/random_instances.hpp"
#include "tests/support/support.hpp"

namespace becc::test {
namespace {

/// Every one of them mentions all five variables.
std::string random_model(uint64_t seed) {
  const std::vector<std::string> goals = {
      " type='sum'><list>x[]</list><coeffs>3 -70 2 41 -5</coeffs>",
      " type='sum'><list>eq(x[0],x[1]) dist(x[2],x[3]) sqr(x[4])</list><coeffs>9 -2 x[1]</coeffs>",
      " type='product'>x[]",
      " type='minimum'><list>x[]</list><coeffs>1 2 -1 3 1</coeffs>",
      " type='maximum'>x[0..2] add(x[3],x[4])",
      " type='nValues'>x[]",
      " type='lex'>x[2..4] sub(x[0],x[1])",
      ">sub(div(mul(x[0],7),x[1]),max(x[2],x[3],x[4]))",
  };
  const std::vector<std::string> kinds = constraint_kinds();
  Random random(seed);
  const std::string tag = random.percent(50) ? "minimize" : "maximize";
  return with_objective(random_constraint_instance(kinds[random.below(kinds.size())], seed),
                        "<" + tag + goals[seed % goals.size()] + "</" + tag + ">");
}

/// Of each solution, by the definitions alone.
std::map<Solution, Value> costs_of(const std::string& text) {
  Instance instance = parse(text);
  const SourceObjective objective = instance.objective.value_or(SourceObjective());
  instance.constraints.pop_back();
  instance.variables.resize(5);
  std::map<Solution, Value> costs;
  for (const Solution& solution : brute_force(instance)) {
    if (const Value cost = objective.cost_of(solution); cost != kUndefined) costs[solution] = cost;
  }
  return costs;
}

void expect_optimum(Solver& solver, Optimization request, const std::map<Solution, Value>& costs,
                    Sense sense) {
  const Value sign = sense == Sense::kMinimize ? 1 : -1;
  std::optional<Value> best;
  for (const auto& [solution, cost] : costs) best = sign * std::min(sign * cost, sign * best.value_or(cost));
  std::optional<Value> last;
  request.on_solution = [&](const Optimum& better) {
    EXPECT_TRUE(costs.contains(better.values) && costs.at(better.values) == better.cost);
    EXPECT_TRUE(!last || sign * better.cost < sign * *last);
    last = better.cost;
    return true;
  };
  request.on_bound = [&](Value bound) { EXPECT_TRUE(!best || sign * bound <= sign * *best); };
  const Optimum optimum = solver.optimize(request);
  EXPECT_EQ(optimum.status, best ? Status::kSatisfiable : Status::kUnsatisfiable);
  EXPECT_EQ(last, best);
  EXPECT_EQ(optimum.bound, best);
}

TEST(Optimum, EqualsBruteForceUnderAssumptionsThreadsAndEachLowering) {
  int satisfiable = 0;
  for (uint64_t seed = 0; seed < seed_count(12) * 8; ++seed) {
    const std::string text = random_model(seed);
    SCOPED_TRACE(text);
    std::map<Solution, Value> costs = costs_of(text);
    satisfiable += costs.empty() ? 0 : 1;
    const Problem problem = load(text, {.lowering = static_cast<Lowering>(seed % 3)});
    const Sense sense = text.find("<minimize") != std::string::npos ? Sense::kMinimize : Sense::kMaximize;
    EXPECT_EQ(problem.sense(), sense);
    Solver solver(problem, {.seed = seed % 2, .threads = std::array{1U, 1U, 2U, 1U, 3U, 1U, 8U}[seed % 7]});
    expect_optimum(solver, {}, costs, sense);
    EXPECT_EQ(solver.enumerate().solutions, costs.size()) << "optimising must leave the solver as it was";

    const Value banned = problem.declared_domain(1).front().low;
    solver.assume({1, banned, false});
    std::erase_if(costs, [&](const auto& entry) { return entry.first[1] == banned; });
    expect_optimum(solver, {.start = {1, 1, 9, 0, 2}}, costs, sense);
    for (auto& [solution, cost] : costs) cost = solution[3];
    expect_optimum(solver, {.objective = Objective{3, sense}}, costs, sense);
  }
  EXPECT_GT(satisfiable, 40);
}

TEST(Optimum, CoresAloneFindAndProveIt) {
  int proved = 0;
  for (uint64_t round = 0; round < seed_count(12) * 8; ++round) {
    const std::string text = random_model(round / 2 * 8 + round % 2);  // the two kinds of sum
    SCOPED_TRACE(text);
    const rt::Model model(rt::Image::copy(compile(text)));
    if (model.image().meta.refuted != 0) continue;
    const rt::ObjectiveView objective_view = rt::ObjectiveView::of(model.image());
    const std::optional<rt::CostSum> sum = cost_sum(model, objective_view);
    if (!sum) continue;
    rt::Int128 best = rt::Incumbent::kUnbounded;
    for (const auto& [solution, cost] : costs_of(text))
      best = std::min(best, objective_view.objective_of(cost));
    rt::Incumbent incumbent(rt::Incumbent::kUnbounded, model.image().variable_nodes(),
                            [&](const rt::Incumbent::ObjectiveBounds& objective_bounds, const rt::Domains*) {
                              EXPECT_TRUE(objective_bounds.lower <= best && best <= objective_bounds.upper);
                              return true;
                            });
    rt::SharedState shared{model, objective_view, {}, {}, {}, value_costs(model, objective_view),
                           sum,   incumbent};
    rt::CoreGuidedSearch(shared, *sum, {}, [] { return false; }).advance(400'000'000);
    proved += incumbent.is_over() ? 1 : 0;
  }
  EXPECT_GT(proved, 40);
}

/// Six tasks in as little weighted time as can be. Smith's rule gives the optimum.
std::pair<std::string, Value> sequencing(uint64_t seed) {
  Random random(seed);
  std::vector<std::pair<Value, Value>> tasks;
  std::string lengths;
  std::string weights;
  for (int task = 0; task < 6; ++task) {
    const auto [length, weight] = tasks.emplace_back(random.between(1, 9), random.between(1, 9));
    lengths += " " + std::to_string(length);
    weights += " " + std::to_string(weight);
  }
  std::ranges::sort(tasks, [](auto a, auto b) { return a.first * b.second < b.first * a.second; });
  Value time = 0;
  Value optimum = 0;
  for (const auto& [length, weight] : tasks) optimum += weight * std::exchange(time, time + length);
  return {
      with_objective(xcsp("<array id='x' size='[6]'>0..500</array>",
                          "<noOverlap><origins>x[]</origins><lengths>" + lengths + "</lengths></noOverlap>"),
                     "<minimize type='sum'><list>x[]</list><coeffs>" + weights + "</coeffs></minimize>"),
      optimum};
}

/// With tiny turns, so that on a small model every strategy gets to act.
TEST(Optimum, EachStrategyAloneAndAllTogetherAreExact) {
  const ScopedParameters tiny("optimize_first_slice=2000");
  for (uint64_t seed = 0; seed < seed_count(16); ++seed) {
    const auto [text, optimum] = sequencing(seed);
    const rt::Model model(rt::Image::copy(compile(text)));
    const auto is_on = [own = seed % 8](uint64_t strategy) { return own == strategy || own == 7; };
    const rt::ObjectiveView objective_view = rt::ObjectiveView::of(model.image());
    rt::Incumbent incumbent(
        rt::Incumbent::kUnbounded, model.image().variable_nodes(),
        [best = optimum](const rt::Incumbent::ObjectiveBounds& objective_bounds, const rt::Domains*) {
          EXPECT_TRUE(objective_bounds.lower <= best && best <= objective_bounds.upper);
          return true;
        });
    rt::SharedState shared{model,
                           objective_view,
                           {is_on(1), is_on(2), is_on(3), is_on(4), is_on(5), is_on(6)},
                           {},
                           {},
                           value_costs(model, objective_view),
                           cost_sum(model, objective_view),
                           incumbent};
    rt::Optimizer(shared, {.seed = seed}, 0, [](const rt::SearchStatistics&) { return false; }).run();
    EXPECT_TRUE(incumbent.objective_bounds().upper == optimum &&
                incumbent.objective_bounds().lower == optimum)
        << text;
  }
}

TEST(Optimum, ALimitOrTheCallbackLeavesTheBestSoFar) {
  const auto [text, optimum] = sequencing(1);
  Solver solver(load(text));
  const Optimum first = solver.optimize({.on_solution = [](const Optimum&) { return false; }});
  EXPECT_EQ(first.status, Status::kSatisfiable);
  EXPECT_FALSE(first.is_proved());
  solver.set_limits({.fails = 5});
  const Optimum limited = solver.optimize();
  EXPECT_LT(limited.bound.value_or(optimum), optimum);
  solver.set_limits({});
  const Optimum best = solver.optimize({.better_than = optimum + 1});
  EXPECT_TRUE(best.is_proved() && best.cost == optimum);
  EXPECT_EQ(solver.optimize({.start = best.values, .on_solution = [](const Optimum&) { return false; }}).cost,
            optimum);
  const Optimum none = solver.optimize({.better_than = optimum});
  EXPECT_EQ(std::pair(none.status, none.bound), std::pair(Status::kUnsatisfiable, std::optional(optimum)));
}

TEST(Optimum, OfAVariableInNoConstraint) {
  Solver solver(load(xcsp("<var id='free'>1..4 9</var><var id='b'>0 1</var>", extension("b", "1"))));
  EXPECT_THROW(solver.optimize(), Error);
  solver.assume({0, 9, false});
  const Optimum optimum = solver.optimize({.objective = Objective{0, Sense::kMaximize}});
  EXPECT_TRUE(optimum.is_proved());
  EXPECT_EQ(optimum.values, std::vector<Value>({4, 1}));
}

TEST(Objectives, CombineInOrderOrAreRefused) {
  const std::string model =
      xcsp("<array id='x' size='[2]'>0..9</array>", "<intension>le(x[0],add(x[1],2))</intension>");
  const std::string goals = "<maximize>x[0]</maximize><minimize>x[1]</minimize>";
  EXPECT_EQ(Solver(load(with_objective(model, goals, " combination='lexico'"))).optimize().values,
            std::vector<Value>({9, 7}));
  EXPECT_EQ(error_of(with_objective(model, goals, " combination='pareto'")),
            "unsupported:4: several objectives are supported only with combination=\"lexico\"");
  EXPECT_EQ(error_of(with_objective(model, "<minimize>pow(add(x[0],99),add(x[1],9))</minimize>")),
            "unsupported:4: the objective could overflow 64 bits");
  EXPECT_EQ(error_of(with_objective(model, "<minimize>x[]</minimize>")),
            "malformed:4: <minimize> without a type takes one expression");
}

}  // namespace
}  // namespace becc::test
