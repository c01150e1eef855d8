#include "runtime/optimization/feasibility_jump.hpp"

#include <gtest/gtest.h>

#include "runtime/questions/jump_worker.hpp"
#include "runtime/search/search.hpp"
#include "tests/support/random_constraints.hpp"
#include "tests/support/random_instances.hpp"
#include "tests/support/support.hpp"

namespace becc::test {
namespace {

TEST(SoftConstraints, HoldInSolutionsAndFollowMovesExactly) {
  int broken = 0;
  const std::vector<std::string> kinds = constraint_kinds();
  for (uint64_t seed = 0; seed < seed_count(3) * kinds.size(); ++seed) {
    const std::string text = random_constraint_instance(kinds[seed % kinds.size()], seed);
    SCOPED_TRACE(text);
    const rt::Model model(rt::Image::copy(
        compile(text, {.lowering = seed % 2 == 0 ? Lowering::kAuto : Lowering::kPrimitives})));
    rt::Search search(model, {}, nullptr);
    if (search.run({}, {[] { return false; }, [] { return false; }}) != rt::Search::End::kEnough) continue;
    rt::NodeValues values = values_of_solution(search.domains(), model.image().variable_nodes());
    // Search leaves the states of an ambiguous automaton open.
    if (std::ranges::any_of(first_indices(values.size()),
                            [&](rt::Node node) { return search.domains().width(node) > 1; }))
      continue;
    const rt::SoftConstraints constraints = soft_constraints_of(model, values, kNone);
    for (const auto& constraint : constraints) EXPECT_EQ(constraint->violation(), 0);

    search.engine().establish({});
    Random random(seed);
    for (int move = 0; move < 20 && !values.empty(); ++move) {
      const rt::Domains& root = search.domains();
      const rt::Node node = root.variable_of(static_cast<rt::Node>(random.below(values.size())));
      const auto rank = static_cast<uint32_t>(random.below(std::min<uint64_t>(root.width(node), 100)));
      const int64_t from = std::exchange(
          values[node], root.is_bound(node) ? root.lower(node) + rank : root.nth_value(node, rank));
      for (const auto& constraint : constraints) {
        if (const auto slot = std::ranges::find(constraint->variables, node);
            slot != constraint->variables.end())
          constraint->moved(static_cast<uint32_t>(slot - constraint->variables.begin()), from);
      }
    }
    for (size_t number = 0; const auto& fresh : soft_constraints_of(model, values, kNone)) {
      EXPECT_EQ(constraints[number++]->violation(), fresh->violation());
      broken += fresh->violation() > 0 ? 1 : 0;
    }
  }
  EXPECT_GT(broken, 50);
}

TEST(FeasibilityJump, AsAWorkerItGivesACheckedSolution) {
  std::string constraints;
  for (int first = 0; first < 30; ++first)
    constraints += "<intension>ne(add(x[" + std::to_string(first) + "],x[" +
                   std::to_string((7 * first + 1) % 30) + "],x[" + std::to_string((first + 11) % 30) +
                   "]),3)</intension>";
  const std::string text = xcsp("<array id='x' size='[30]'>0..2</array>",
                                constraints + "<sum><list>x[]</list><condition>(eq,31)</condition></sum>");
  const rt::Model model(rt::Image::copy(compile(text, {.lowering = Lowering::kPrimitives})));
  rt::JumpWorker worker(model, {}, nullptr);
  worker.advance(10'000'000, [] { return false; });
  ASSERT_NE(worker.solution(), nullptr);
  Solver solver(load(text));
  for (size_t cell = 0; cell < 30; ++cell)
    solver.assume({cell, worker.solution()->first_value(model.image().variables[cell].node)});
  EXPECT_EQ(solver.solve().status, Status::kSatisfiable);
}

TEST(FeasibilityJump, CoversDemandsAndPlacesRanges) {
  std::string constraints =
      "<allDifferent>x[0..5]</allDifferent><intension>eq(add(y,mul(1000,x[0])),z)</intension>"
      "<intension>ge(add(y,z),700000)</intension>";
  for (int value = 0; value < 8; ++value)
    constraints += "<count><list>x[]</list><values>" + std::to_string(value) +
                   "</values><condition>(ge,3)</condition></count>";
  const rt::Model model(rt::Image::copy(compile(
      xcsp("<array id='x' size='[24]'>0..7</array><var id='y'>0..999999</var><var id='z'>0..999999</var>",
           constraints))));
  rt::Search search(model, {}, nullptr);
  ASSERT_TRUE(search.engine().establish({}));
  rt::FeasibilityJump jump(model, search.domains(), kNone, 1);
  ASSERT_TRUE(jump.jump(10'000'000, [] { return false; }));
  EXPECT_TRUE(search.engine().establish(jump.hint()));
  EXPECT_EQ(search.brancher().choose().node, kNone);
}

}  // namespace
}  // namespace becc::test
