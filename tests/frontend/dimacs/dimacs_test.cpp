#include <gtest/gtest.h>

#include "tests/support/named.hpp"

namespace becc::test {
namespace {

TEST(Dimacs, NamesComeFromCommentsAndEveryVariableCounts) {
  const std::string text =
      "c 1 -2 0\r\nc 1 Big oven\r\nc 2024 was a good year\r\np cnf 3 2\r\n1\r\n 0 -1\t2 0\r\nc 2 "
      "Fan\r\n%\r\n0\r\n";
  for (const char* name : {"a.cnf", "a.DIMACS", "unnamed"})
    EXPECT_EQ(products_of({{name, text}}),
              (std::set<std::string>{"Big oven=1|Fan=1|3=0", "Big oven=1|Fan=1|3=1"}));
  EXPECT_TRUE(products_of({{"a.cnf", "p cnf 1 1\n0\n"}}).empty());
  EXPECT_EQ(products_of({{"a.cnf", "p cnf 1 1\n1 -1 1 0\n"}}).size(), 2U);
}

TEST(Dimacs, ProseNamesNoVariable) {
  for (const std::string remark :
       {"c 3 variables, 1 clause\n", "c 3 is the root\n", "c ind 1st try\n", "c 3 variables\nc 1 A\n"})
    EXPECT_EQ(load_files({{"a.cnf", remark + "p cnf 3 1\n1 2 0\n"}}).name(2), "3") << remark;
}

TEST(Dimacs, CountsRangeOverTheProjection) {
  for (const std::string projection : {"c ind 1 2 0\n", "c p show 1 0\nc p show 2 0\n"}) {
    Solver solver(load_files({{"a.cnf", projection + "p cnf 3 1\n1 2 0\n"}}));
    EXPECT_EQ(solver.count().solutions.text(), "3");
    EXPECT_EQ(solver.enumerate().solutions, 3U);
  }
}

TEST(Dimacs, EveryLoweringKeepsTheSolutions) {
  for (uint64_t seed = 0; seed < seed_count(60); ++seed) {
    const std::string text = random_dimacs(seed);
    const Solutions expected = brute_force(parse(text));
    for (const CompileOptions& options : {CompileOptions(), {.paper = true}, {.lowering = Lowering::kTables}})
      ASSERT_EQ(enumerate(load(text, options)), expected) << text;
  }
}

TEST(Dimacs, ASquareOfClausesBecomesOneConstraint) {
  std::string text = "p cnf 40 780\n";
  for (int a = 1; a <= 40; ++a) {
    for (int b = 1; b < a; ++b) text += std::to_string(-a) + " " + std::to_string(-b) + " 0\n";
  }
  EXPECT_NE(load(text).describe().find("primitives: 1\nclauses: 0\n"), std::string::npos);
  EXPECT_EQ(enumerate(load(text)).size(), 41U);
}

TEST(Dimacs, ADamagedFileIsRefusedWithItsLine) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"1 2 0\n", "malformed:a.cnf:1: expected 'p cnf'"},
      {"p cnf 2 2\n1 2 0\n", "malformed:a.cnf:1: this announces 2 clauses, but there are 1"},
      {"p cnf 2 1\n1 0\n2 0\n", "malformed:a.cnf:3: there are more than the 1 clauses"},
      {"p cnf 2 1\n1 2\n", "malformed:a.cnf:2: the last clause does not end in 0"},
      {"p cnf 2 1\n-3 0\n", "malformed:a.cnf:2: there is no variable 3"},
      {"p cnf 2 1\n1.5 0\n", "malformed:a.cnf:2: expected a blank"},
      {"c 1 A\nc 2 A\np cnf 2 0\n", "malformed:a.cnf:2: the name 'A' is already taken on line 1"},
      {"p wcnf 2 1\n", "unsupported:a.cnf:1: of DIMACS only cnf"},
      {"p cnf 2 0\nc p weight 1 0.5 0\n", "unsupported:a.cnf:2: weighted"},
      {"c ind 3 0\np cnf 2 0\n", "malformed:a.cnf:1: there is no variable 3"},
      {"p cnf 99999999999 0\n", "unsupported:a.cnf:1: this passes the limit"},
  };
  for (const auto& [content, start] : cases)
    EXPECT_EQ(error_in({{"a.cnf", content}}).substr(0, start.size()), start);
}

}  // namespace
}  // namespace becc::test
