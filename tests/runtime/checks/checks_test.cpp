// The checks must themselves be able to fail.
#include <gtest/gtest.h>

#include "backend/known_solution.hpp"
#include "runtime/checks/definitions.hpp"
#include "runtime/checks/descriptions.hpp"
#include "runtime/search/search.hpp"
#include "tests/support/checked.hpp"
#include "tests/support/planted.hpp"
#include "tests/support/primitive_definitions.hpp"
#include "tests/support/random_instances.hpp"

namespace becc::test {
namespace {

using Kind = format::Primitive::Kind;

template <class Action>
std::string failure_of(const Action& action) {
  try {
    action();
  } catch (const rt::CheckFailure& failure) {
    return failure.what();
  }
  return "no failure";
}

TEST(Checks, DefinitionsOnIntervalsAgreeWithThePlainOnes) {
  struct Case {
    Kind kind;
    size_t operands;
    int values;
    std::vector<int64_t> parameters = {};
  };
  using enum Kind;
  Random random(1);
  for (const auto& [kind, size, values, parameters] :
       std::vector<Case>{{kLinearLessEqual, 3, 4, {2, 1, 3, 8}},
                         {kLinearNotEqual, 2, 3, {1, 2, 2}},
                         {kEqual, 2, 3},
                         {kMaximum, 4, 4},
                         {kProduct, 3, 4},
                         {kElementBounds, 5, 3},
                         {kAllDifferent, 4, 5, {1, 1}},
                         {kMatching, 3, 4},
                         {kInverse, 6, 3},
                         {kCircuit, 4, 4},
                         {kLex, 4, 2, {0}},
                         {kLex, 4, 2, {1}},
                         {kTimetable, 10, 4},
                         {kEdgeFinding, 6, 4},
                         {kAllDifferentBounds, 4, 4},
                         {kDistinctLists, 6, 2, {2}},
                         {kCostNetwork, 4, 2, {6, 1, 0, 1, 2, 2, 0, 3, 5, 1, 1, 2, 2, 2, 4, 0, 2, 2}}}) {
    std::set<bool> outcomes;
    for (int trial = 0; trial < 3000; ++trial) {
      std::vector<int64_t> operands;
      std::vector<format::Interval> exact;
      std::vector<format::Interval> around;
      while (operands.size() < size) {
        const int value = random.between(0, values - 1);
        operands.push_back(value);
        exact.push_back({value, value});
        around.push_back(random.percent(60)
                             ? exact.back()
                             : format::Interval{random.between(0, value), random.between(value, values - 1)});
      }
      const bool expected = holds(kind, operands, parameters);
      outcomes.insert(expected);
      ASSERT_EQ(rt::may_hold(kind, exact, parameters), expected) << static_cast<int>(kind);
      ASSERT_TRUE(!expected || rt::may_hold(kind, around, parameters)) << static_cast<int>(kind);
    }
    EXPECT_EQ(outcomes.size(), 2U) << static_cast<int>(kind);
  }
}

TEST(Checks, AClauseOrAPropagationThatCutsOffTheSolutionIsNamed) {
  const rt::Model model(rt::Image::copy(compile(xcsp("<var id='x'>0..1000</var><var id='y'>0..1000</var>",
                                                     "\n<intension>lt(add(x,x),y)</intension>"))));
  const rt::Node x = model.image().variables[0].node;
  {
    const ScopedChecks checks({7, 20});
    rt::Engine engine(model, {}, nullptr);
    engine.add_consequence({rt::at_most(x, 7)});
    EXPECT_EQ(failure_of([&] { engine.add_consequence({rt::at_most(x, 6)}); }),
              "check failed: a core or a refuted bound on x cuts off the known solution");
    // A fact that bypasses the auditor shows at the next propagation.
    std::vector<rt::Literal> clause;
    append_literals(engine.domains(), rt::at_most(x, 6), clause);
    engine.clauses().add_at_root(clause, 1);
    EXPECT_EQ(failure_of([&] { engine.propagate(); }),
              "check failed: x loses its known value by a unit clause");
  }
  {
    const ScopedChecks checks({7, 20});
    rt::Engine engine(model, {}, nullptr);
    engine.add_premise({rt::at_most(x, 6)});
    EXPECT_EQ(failure_of([&] { engine.add_consequence({rt::at_most(x, 6)}), engine.propagate(); }),
              "no failure");
  }
  const ScopedChecks checks({7, 14});
  EXPECT_EQ(failure_of([&] { rt::Engine(model, {}, nullptr); }),
            "check failed: the file does not allow the known solution");
  EXPECT_EQ(describe_reason(model, rt::kByPrimitive), "the linear propagator, from line 4");
}

/// Compiles with the check after each pass. `spoil` first gets the unit after the pass of that name.
std::string compiling_failure(const Planted& planted, const std::string& spoiled,
                              const std::function<void(Unit&)>& spoil) {
  std::vector<std::string> values;
  values.reserve(planted.solution.size());
  const Instance instance = parse(planted.text);
  for (size_t variable = 0; variable < planted.solution.size(); ++variable)
    values.push_back(instance.variables[variable].name + "=" + std::to_string(planted.solution[variable]));
  return failure_of([&] {
    Unit unit{.instance = {}, .ir = Source(Bytes::copy_of(planted.text))};
    for (const Pass& pass : pipeline({})) {
      pass.run(unit, {});
      if (pass.name == spoiled) spoil(unit);
      check_known_solution(pass, unit, values);
    }
  });
}

TEST(Checks, NoPassCutsOffAPlantedSolutionAndOneThatDoesIsNamed) {
  for (uint64_t seed = 0; seed < seed_count(4); ++seed)
    EXPECT_EQ(compiling_failure(planted_instance(seed, true), "", {}), "no failure") << seed;
  const Planted planted = planted_instance(0, true);
  const ValueSet others = ValueSet::range(planted.solution[0], planted.solution[0]).complement();
  const auto narrow = [&](Unit& unit) {
    unit.instance.constraints.push_back({Membership{0, std::make_shared<const ValueSet>(others)}, 9});
  };
  EXPECT_EQ(compiling_failure(planted, "parse", narrow),
            "check failed: the known solution violates the constraint on line 9");
  EXPECT_EQ(compiling_failure(planted, "presolve", narrow),
            "check failed: the pass presolve cuts off the known solution, in the constraint on line 9");
  EXPECT_EQ(compiling_failure(planted, "relax",
                              [&](Unit& unit) {
                                unit.primitives.clauses.push_back({{{0, others}}});
                              }),
            "check failed: the pass relax cuts off the known solution");
}

}  // namespace
}  // namespace becc::test
