// Every question, on variables that are too wide to list.
#include <gtest/gtest.h>

#include "tests/support/support.hpp"

namespace becc::test {
namespace {

/// x[0] is a multiple of 400000000 and x[1] follows within 3: nine solutions.
Problem sparse_problem() {
  return load(xcsp("<array id='x' size='[2]'>0..1000000000</array>",
                   "<intension>eq(mod(x[0],400000000),0)</intension><intension>lt(x[0],x[1])</intension>"
                   "<intension>le(sub(x[1],x[0]),3)</intension>"));
}

std::string text_of(const std::vector<ValueRange>& ranges) {
  std::string text;
  for (const auto& [low, high] : ranges) text += std::to_string(low) + ".." + std::to_string(high) + " ";
  return text;
}

TEST(WideDomains, AssumptionsAssignAndExcludeValues) {
  Solver solver(sparse_problem());
  EXPECT_EQ(solver.enumerate().solutions, 9U);
  solver.assume({1, 400000002, false});
  EXPECT_EQ(solver.enumerate().solutions, 8U);
  solver.assume({0, 400000000});
  EXPECT_EQ(solver.enumerate().solutions, 2U);
  solver.retract({1, 400000002, false});
  EXPECT_EQ(solver.enumerate().solutions, 3U);
  solver.retract_all();
  solver.restrict_to({1, 3, 800000001});
  EXPECT_EQ(solver.enumerate().solutions, 5U);
  solver.retract_all();
  EXPECT_EQ(solver.enumerate().solutions, 9U);
}

TEST(WideDomains, ValidRangesAreExact) {
  Solver solver(sparse_problem());
  solver.assume({1, 2, false});
  const RangesAnswer answer = solver.valid_ranges();
  ASSERT_EQ(answer.status, Status::kSatisfiable);
  EXPECT_EQ(text_of(answer.ranges[1]), "1..1 3..3 400000001..400000003 800000001..800000003 ");
  EXPECT_EQ(answer.exact, std::vector({true, true}));
  EXPECT_EQ(solver.valid_domains().values[0], std::vector<Value>({0, 400000000, 800000000}));
}

TEST(WideDomains, HolesInADomainLeaveTheAnswerExact) {
  Solver solver(load(xcsp("<var id='x'>0..99 200..1000000000000</var>", "<intension>ne(x,5)</intension>")));
  solver.assume({0, 300, false});
  EXPECT_EQ(text_of(solver.valid_ranges().ranges[0]), "0..4 6..99 200..299 301..1000000000000 ");
}

TEST(WideDomains, AConflictIsMinimal) {
  Solver solver(sparse_problem());
  const std::vector<Assumption> clash = {{0, 0}, {1, 1, false}, {1, 2, false}, {1, 3, false}};
  solver.assume({1, 77, false});
  for (const Assumption& assumption : clash) solver.assume(assumption);
  const ConflictAnswer answer = solver.conflict();
  EXPECT_EQ(answer.status, Status::kUnsatisfiable);
  EXPECT_TRUE(std::ranges::is_permutation(answer.assumptions, clash));
}

TEST(WideDomains, SubproblemsAndThreadsShareOutTheSolutions) {
  const Problem problem = load(
      xcsp("<array id='x' size='[2]'>0..1000000000</array>",
           "<sum><list>x[]</list><coeffs>1000000 1</coeffs><condition>(eq,500000000)</condition></sum>"));
  const std::vector<Subproblem> parts = Solver(problem).subproblems(6);
  EXPECT_GT(parts.size(), 1U);
  uint64_t solutions = 0;
  for (const Subproblem& part : parts) {
    Solver solver(problem);
    for (const Assumption& assumption : part.assumptions) solver.assume(assumption);
    for (const Restriction& restriction : part.restrictions) solver.restrict_to(restriction);
    solutions += solver.enumerate().solutions;
  }
  EXPECT_EQ(solutions, 501U);
  EXPECT_EQ(enumerate(problem, {.threads = 3}).size(), 501U);
}

TEST(WideDomains, TheFileDoesNotGrowWithTheHorizon) {
  const auto size_for = [](const std::string& horizon) {
    return compile(xcsp("<array id='x' size='[5]'>0.." + horizon + "</array>",
                        "<noOverlap><origins>x[]</origins><lengths>7x5</lengths></noOverlap>"))
        .size();
  };
  EXPECT_EQ(size_for("10000"), size_for("10000000000"));
}

}  // namespace
}  // namespace becc::test
