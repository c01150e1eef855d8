#include <gtest/gtest.h>

#include "frontend/instance/semantics.hpp"
#include "runtime/scheduling/resource_profile.hpp"
#include "tests/support/checked.hpp"
#include "tests/support/random_instances.hpp"
#include "tests/support/support.hpp"

namespace becc::test {
namespace {

TEST(ResourceProfile, FindsTheSameStartsAsAScanOfEachTime) {
  constexpr int kCapacity = 4;
  for (uint64_t seed = 0; seed < 30; ++seed) {
    Random random(seed);
    rt::ResourceProfile profile(kCapacity);
    std::vector<int> loads(400);
    for (int task = 0; task < 60; ++task) {
      const int release = random.percent(50) ? 0 : random.between(0, 80);
      const int length = random.between(1, 4);
      const int height = random.between(1, kCapacity);
      auto start = loads.begin() + release;
      while (*std::max_element(start, start + length) + height > kCapacity) ++start;
      ASSERT_EQ(profile.earliest_fit(release, length, height), start - loads.begin());
      profile.add(start - loads.begin(), length, height);
      std::for_each_n(start, length, [&](int& load) { load += height; });
    }
  }
}

void expect_valid(const std::string& text, const std::vector<Value>& values) {
  for (const Constraint& constraint : parse(text).constraints) EXPECT_TRUE(holds(constraint, values));
}

std::string one_machine(int tasks, const std::string& more) {
  std::string lengths;
  for (int task = 0; task < tasks; ++task) lengths += std::to_string(1 + task % 9) + " ";
  return xcsp(
      "<array id='x' size='[" + std::to_string(tasks) + "]'>0.." + std::to_string(10 * tasks) + "</array>",
      "<noOverlap><origins>x[]</origins><lengths>" + lengths + "</lengths></noOverlap>" + more);
}

TEST(Dispatching, SchedulesManyTasksWithoutANodeForEach) {
  const ScopedParameters unchecked("check_interval=1e9");
  const std::string text = one_machine(2000, "<intension>le(add(x[7],500),x[3])</intension>");
  Solver solver(load(text));
  const Answer answer = solver.solve();
  ASSERT_EQ(answer.status, Status::kSatisfiable);
  expect_valid(text, answer.values);
  EXPECT_LT(solver.statistics().nodes, 500U);
}

TEST(Dispatching, AScheduleThatBreaksAnotherConstraintIsDropped) {
  const ScopedParameters at_once("dispatch_delay=1,work_set_up=1");
  const std::string text = one_machine(12, "<sum><list>x[]</list><condition>(ge,1000)</condition></sum>");
  const Answer answer = Solver(load(text)).solve();
  ASSERT_EQ(answer.status, Status::kSatisfiable);
  expect_valid(text, answer.values);
}

/// By most work remaining the jobs go in the order 1, 2, 0.
constexpr const char* kFlowShop = R"(<instance format="XCSP3" type="COP">
  <variables><array id="s" size="[3][2]">0..1000</array><var id="end">0..1000</var></variables>
  <constraints>
    <group><intension>le(add(%0,%1),%2)</intension>
      <args>s[0][0] 3 s[0][1]</args><args>s[0][1] 1 end</args>
      <args>s[1][0] 2 s[1][1]</args><args>s[1][1] 9 end</args>
      <args>s[2][0] 4 s[2][1]</args><args>s[2][1] 2 end</args>
    </group>
    <noOverlap><origins>s[][0]</origins><lengths>3 2 4</lengths></noOverlap>
    <noOverlap><origins>s[][1]</origins><lengths>1 9 2</lengths></noOverlap>
  </constraints>
  <objectives><minimize>end</minimize></objectives>
</instance>)";

TEST(Dispatching, StartsTheJobWithMostWorkRemainingAndHeedsAssumptions) {
  for (const std::string limit : {"0", "300"}) {
    const ScopedParameters scheme("dispatch_parallel_max_tasks=" + limit);
    Solver solver(load(kFlowShop));
    const Optimum first = solver.optimize({.on_solution = [](const Optimum&) { return false; }});
    EXPECT_EQ(first.values, (std::vector<Value>{6, 13, 0, 2, 2, 11, 14}));
    solver.assume({2, 0, false});
    EXPECT_EQ(solver.optimize().cost, 15);
  }
}

}  // namespace
}  // namespace becc::test
