#include <gtest/gtest.h>

#include "passes/ir/print.hpp"
#include "passes/ir/verify.hpp"
#include "tests/support/random_instances.hpp"
#include "tests/support/support.hpp"

namespace becc::test {
namespace {

/// Returns whether the instance has a solution.
bool expect_same_solutions_after_each_pass(const std::string& text, const CompileOptions& options) {
  const Solutions expected = brute_force(parse(text));
  const auto check = [&](const Pass& pass, const Unit& unit) {
    verify(unit);
    EXPECT_EQ(brute_force(unit), expected) << "after " << pass.name;
  };
  const Unit unit = run_passes(Bytes::copy_of(text), options, {.after = check});
  EXPECT_EQ(enumerate(Problem::from_memory(emit(unit, options))), expected);
  return !expected.empty();
}

TEST(Pipeline, EveryPassOfTheRivalEncodingsKeepsTheSolutions) {
  for (uint64_t seed = 200; seed < 260; ++seed) {
    SCOPED_TRACE(seed);
    const auto encoding = static_cast<Encoding>(1 + seed / 2 % 4);
    expect_same_solutions_after_each_pass(seed % 2 == 0 ? odd_instance(seed) : overlapping_instance(seed),
                                          {.encoding = encoding});
  }
}

TEST(Pipeline, TooLargeAnEncodingIsRefusedWithItsSize) {
  const std::string error = error_of(hard_instance(1), {.encoding = Encoding::kDual, .memory_limit = 20'000});
  EXPECT_TRUE(error.starts_with("unsupported:0: this encoding would take about ")) << error;
}

TEST(Pipeline, EveryPassKeepsTheSolutions) {
  int satisfiable = 0;
  for (uint64_t seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    const std::string text = seed % 2 == 0 ? odd_instance(seed) : overlapping_instance(seed);
    satisfiable += expect_same_solutions_after_each_pass(text, {.paper = seed % 4 < 2}) ? 1 : 0;
  }
  EXPECT_GT(satisfiable, 100);
  EXPECT_LT(satisfiable, 200);
}

std::string repeated(const std::string& cell, int times) {
  std::string cells;
  for (int index = 0; index < times; ++index) cells += "," + cell;
  return cells;
}

/// Forty variables of ten values that are all equal, and one more table over them all.
std::string equal_forty(const std::string& tuples, bool supports) {
  std::string constraints =
      extension("w[]", tuples, supports) + "<group>" + extension("%0 %1", "(0,0)(1,1)(2,2)(3,3)(9,9)");
  for (int index = 0; index < 39; ++index) {
    constraints += "<args>w[" + std::to_string(index) + ".." + std::to_string(index + 1) + "]</args>";
  }
  return xcsp("<array id='w' size='[40]'>0..9</array>", constraints + "</group>");
}

TEST(Pipeline, WideStarsAndConflictsStaySmall) {
  const std::string starred = "(1" + repeated("*", 39) + ")(*" + repeated("*", 38) + ",2)";
  const std::string zeros = "(0" + repeated("0", 39) + ")";
  EXPECT_EQ(enumerate(load(equal_forty(starred, true))), (Solutions{Solution(40, 1), Solution(40, 2)}));
  EXPECT_EQ(enumerate(load(equal_forty(starred + zeros, false))),
            (Solutions{Solution(40, 3), Solution(40, 9)}));
  EXPECT_EQ(enumerate(load(equal_forty(zeros, false))).size(), 4U);
  EXPECT_LT(compile(equal_forty(starred + zeros, false)).size(), 20'000U);
}

TEST(Pipeline, ConflictsWithAnExponentialDiagramAreSplit) {
  // x[i] and x[i + 30] are not both 1: in column order a diagram must remember all of the first half.
  std::string tuples;
  std::string constraints;
  for (int pair = 0; pair < 30; ++pair) {
    const std::string half = repeated("*", pair) + ",1" + repeated("*", 29 - pair);
    tuples += "(" + half.substr(1) + half + ")";
    if (pair >= 2)
      constraints +=
          extension("x[" + std::to_string(pair) + "] x[" + std::to_string(pair + 30) + "]", "(0,1)(1,1)");
  }
  const std::string text =
      xcsp("<array id='x' size='[60]'>0 1</array>", extension("x[]", tuples, false) + constraints);
  EXPECT_EQ(enumerate(load(text)).size(), 9U);
}

TEST(Pipeline, MemoryFollowsTheTablesAndNotTheDomains) {
  const std::string text = xcsp(
      "<var id='code'>0..4000000000000</var><var id='side'>0 1</var><var id='free'>0..999999999999</var>",
      extension("code side", "(17,0)(3000000000000,*)(4000000000001,1)"));
  EXPECT_EQ(enumerate(load(text)), (Solutions{{17, 0}, {3000000000000, 0}, {3000000000000, 1}}));
}

TEST(Pipeline, AGroupSharesOneRelation) {
  const std::string text =
      xcsp("<array id='x' size='[4]'>0..2</array>", "<group>" + extension("%...", "(0,1,2)(2,1,0)(1,1,1)") +
                                                        "<args>x[0..2]</args><args>x[1..3]</args></group>");
  bool checked = false;
  const auto check = [&](const Pass& pass, const Unit& unit) {
    if (pass.name != "normalize") return;
    const auto& tables = std::get<Tables>(unit.ir).tables;
    checked = tables.at(0).relation == tables.at(1).relation;
  };
  run_passes(Bytes::copy_of(text), {}, {.after = check});
  EXPECT_TRUE(checked);
}

TEST(Verifier, CatchesBrokenInvariants) {
  Unit unit = run_passes(Bytes::read(source_path("examples/paper-example-1.xml")), {.paper = true});
  verify(unit);
  Table& link = std::get<BinaryCsp>(unit.ir).links.at(0).table;
  link.relation = share(Relation::from_rows(2, Indices{0, 7}));
  EXPECT_THROW(verify(unit), std::logic_error);
  link.relation = share(Relation::from_rows(2, Indices{0, 1, 0, 1}));
  EXPECT_THROW(verify(unit), std::logic_error);
}

}  // namespace
}  // namespace becc::test
