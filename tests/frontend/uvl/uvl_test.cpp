#include <gtest/gtest.h>

#include "tests/support/named.hpp"

namespace becc::test {
namespace {

size_t count_products(const std::string& text) { return products_of({{"a.uvl", text}}).size(); }

TEST(Uvl, EachGroupAllowsItsNumberOfFeatures) {
  const std::vector<std::pair<std::string, size_t>> cases = {
      {"mandatory", 1}, {"optional", 16}, {"or", 15}, {"alternative", 4}, {"[2]", 6},   {"[2..3]", 10},
      {"[0..1]", 5},    {"[3..*]", 5},    {"[0]", 1}, {"[1..9]", 15},     {"[5..*]", 0}};
  for (const auto& [group, count] : cases) {
    // One more, since the parent is optional.
    EXPECT_EQ(
        count_products("features\n R\n  optional\n   P\n    " + group + "\n     A\n     B\n     C\n     D\n"),
        count + 1)
        << group;
  }
}

TEST(Uvl, ConnectivesBindAsInTheReferenceGrammar) {
  const std::vector<std::pair<std::string, size_t>> cases = {
      {"A | B & C", 5},     {"(A | B) & C", 3},   {"!A & B", 2},      {"!(A & B)", 6},
      {"A => B | C", 7},    {"A & B => C", 7},    {"A => B => C", 5}, {"A <=> B => C", 4},
      {"A <=> B <=> C", 4}, {"!(A => B | C)", 1}, {"!!A & true", 4},  {"!(A <=> B) & (A |\nC)", 3}};
  for (const auto& [formula, count] : cases)
    EXPECT_EQ(count_products("features\n R\n  optional\n   A\n   B\n   C\nconstraints\n " + formula), count)
        << formula;
}

TEST(Uvl, LayoutCommentsAndAttributesChangeNothing) {
  const std::string text =
      "\ufeff// ovens\r\nnamespace "
      "Kitchen.Ovens\r\n\r\ninclude\r\n\tBoolean.group-cardinality\r\nfeatures\r\n"
      "\tOven {abstract, note 'a } // b', more {list [1, -2.5]},\r\n price 3}\r\n"
      "\t\talternative /* one\r\n of */\r\n\t\t\t\"60 cm\"\r\n  \t \r\n// or\r\n\t\t\tBoolean Größe\r\n"
      "\t\tmandatory\r\n\t\t    \"or\" {constraints [\"60 cm\" | Größe, Oven]}\r\n"
      "\t\toptional\r\n\t\t\tFan {constraint Fan => Größe}\r\nconstraints\r\n\t\"or\" // always\r\n";
  EXPECT_EQ(products_of({{"unnamed", text}}),
            (std::set<std::string>{"Oven=1|60 cm=1|Größe=0|or=1|Fan=0", "Oven=1|60 cm=0|Größe=1|or=1|Fan=0",
                                   "Oven=1|60 cm=0|Größe=1|or=1|Fan=1"}));
}

TEST(Uvl, FaultsAndOtherLevelsAreRefusedWithTheirLine) {
  const std::string start = "features\n R\n  or\n   A\n";
  const std::vector<std::pair<std::string, std::string>> cases = {
      {start + "   \"A\"\n", "malformed:a.uvl:5: the name 'A' is already taken on line 4"},
      {start + "\t\t\tB\n", "malformed:a.uvl:5: this indentation matches no line above"},
      {start + "    B\n", "malformed:a.uvl:5: expected mandatory"},
      {start + " S\n", "malformed:a.uvl:5: a feature model has only one root"},
      {start + "  optional\n", "malformed:a.uvl:5: this group has no features"},
      {start + "  [2..1]\n   B\n", "malformed:a.uvl:5: this cardinality runs backwards"},
      {start + "   B C\n", "malformed:a.uvl:5: expected the end of the line, found 'C'"},
      {start + "   B {abstract constraint A}\n",
       "malformed:a.uvl:5: a constraint must be an attribute of its own"},
      {start + "constraints\n A => B\n", "malformed:a.uvl:6: there is no feature 'B'"},
      {start + "constraints\n A R\n", "malformed:a.uvl:6: expected the end of the line"},
      {start + "constraints\n (A\n", "malformed:a.uvl:6: a bracket is never closed"},
      {start + "constraints\n A.price > 3\n", "unsupported:a.uvl:6: comparisons"},
      {start + "constraints\n A => sum(price) == 3\n", "unsupported:a.uvl:6: comparisons"},
      {start + "constraints\n " + std::string(600, '!') + "A\n", "unsupported:a.uvl:6: a formula is nested"},
      {start + "   Integer B\n", "unsupported:a.uvl:5: typed features"},
      {start + "   B cardinality [1..3]\n", "unsupported:a.uvl:5: feature cardinalities"},
      {"imports\n other as o\n" + start, "unsupported:a.uvl:1: imports"},
      {"include\n Arithmetic.*\n" + start, "unsupported:a.uvl:2: UVL's level 'Arithmetic.*'"},
      {"", "malformed:a.uvl:1: there are no features"},
  };
  for (const auto& [content, error] : cases)
    EXPECT_EQ(error_in({{"a.uvl", content}}).substr(0, error.size()), error);
}

}  // namespace
}  // namespace becc::test
