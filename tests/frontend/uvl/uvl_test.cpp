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

TEST(Uvl, AttributesCountOnlyWhileTheirFeatureIsSelected) {
  const std::string tree =
      "features\n R\n  optional\n   A {w 1.5}\n   B {w 2}\n    optional\n     C {w -0.25}\nconstraints\n ";
  // The sums are 0, 1.5, 2, 3.5, 1.75 and 3.25.
  const std::vector<std::pair<std::string, size_t>> cases = {
      {"sum(w) <= 1.75", 3}, {"sum(w, B) == 1.75", 2}, {"sum(B, w) > 0", 4},     {"avg(w) == 1.75", 1},
      {"avg(w) < 1", 2},     {"A.w + B.w == 3.5", 2},  {"A.w * B.w > 0", 2},     {"B.w / A.w != 0", 2},
      {"B.w / C.w < 0", 2},  {"floor(C.w) == -1", 2},  {"ceil(sum(w)) == 2", 3}, {"B.w - A.w - 0.5 == 0", 2}};
  for (const auto& [formula, count] : cases) EXPECT_EQ(count_products(tree + formula), count) << formula;
}

TEST(Uvl, ClonesAreTakenInOrderAndEachObeysTheConstraints) {
  const std::string tree =
      "features\n R\n  optional\n   D\n   A cardinality [1..2]\n    optional\n     B {w 1}\n     C\n";
  EXPECT_EQ(count_products(tree), 2U * (1 + 4 + 16));
  EXPECT_EQ(count_products(tree + "constraints\n B => C\n"), 2U * (1 + 3 + 9));
  EXPECT_EQ(count_products(tree + "constraints\n D => B\n"), 21U + 2 + 4);
  EXPECT_EQ(count_products(tree + "constraints\n sum(w) == 2\n"), 2U * 4);
}

TEST(Uvl, ATypedFeatureHasTheValuesThatItsFormulasLeave) {
  EXPECT_EQ(count_products("features\n R\n  optional\n   Integer N\n   Integer M\nconstraints\n M => M >= 0 "
                           "& M < N\n N => 2 * N > 1 & N <= 3\n"),
            1U + 2 + 3 + 4);
  EXPECT_EQ(products_of({{"a.uvl",
                          "features\n R\n  optional\n   String S\nconstraints\n S => S == 'ab' | S == 'é'\n "
                          "len(S) < 2\n"}}),
            (std::set<std::string>{"R=1|S=0|S.value=(none)", "R=1|S=1|S.value=é"}));
}

TEST(Uvl, TextsAndNumbersInAttributesStayApart) {
  EXPECT_EQ(
      count_products("features\n R {constant \"x\", v '1'}\n  optional\n   A\nconstraints\n R.v == '1' => A"),
      1U);
  EXPECT_TRUE(error_in({{"a.uvl", "features\n R {price 1,500}"}})
                  .starts_with("malformed:a.uvl:2: '500' is no attribute"));
}

TEST(Uvl, BlanksBeforeTheFirstWordSetNoMargin) {
  EXPECT_EQ(count_products("  features\n\tR\n\t\toptional\n\t\t\tA\nconstraints\n\tA"), 1U);
  EXPECT_EQ(count_products("  features\n   R\n    optional\n     A\n  constraints\n   A"), 1U);
}

TEST(FeatureIde, AModelReadsAsItsUvlWould) {
  const std::string model =
      "<featureModel><properties/><struct><and name='R' abstract='true'><description>x</description>\n"
      "<alt name='P' mandatory='true'><feature name='A'/><feature name='B'/></alt>\n"
      "<or name='Q'><feature name='C'/><feature name='D'/></or></and></struct><constraints>\n"
      "<rule><imp><var>A</var><not><var>C</var></not></imp></rule>\n"
      "<rule><atmost1><var>B</var><var>D</var></atmost1></rule></constraints></featureModel>";
  EXPECT_EQ(products_of({{"model.xml", model}}),
            products_of({{"a.uvl",
                          "features\n R\n  mandatory\n   P\n    alternative\n     A\n     B\n  optional\n   "
                          "Q\n    or\n     C\n     D\nconstraints\n A => !C\n !(B & D)"}}));
  EXPECT_EQ(load_files({{"model.xml", model}}).concrete_variables().size(), 6U);
  EXPECT_EQ(error_in({{"model.xml", "<featureModel><struct><xor name='R'/></struct></featureModel>"}}),
            "unsupported:model.xml:1: <xor> is not supported in <struct>");
}

TEST(Uvl, FaultsAndInfiniteModelsAreRefusedWithTheirLine) {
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
      {start + "constraints\n A.price > 3\n", "malformed:a.uvl:6: 'A' has no attribute 'price'"},
      {start + "constraints\n A => sum(price) == 3\n",
       "malformed:a.uvl:6: no feature here has the attribute"},
      {start + "constraints\n A -> R\n", "malformed:a.uvl:6: an implication is written =>"},
      {start + "   B {Constraint A => R}\n", "malformed:a.uvl:5: the attribute 'Constraint' holds a formula"},
      {start + "   B {constrant A}\n", "malformed:a.uvl:5: the attribute 'constrant' holds a formula"},
      {start + "   constraints\n", "malformed:a.uvl:5: 'constraints' is indented like a feature"},
      {start + "constraints\n " + std::string(600, '!') + "A\n", "unsupported:a.uvl:6: a formula is nested"},
      {start + "   Integer B\nconstraints\n B > 3\n", "unsupported:a.uvl:5: no constraints bound 'B'"},
      {start + "   String B\nconstraints\n B != 'x'\n", "unsupported:a.uvl:5: no constraint lists the texts"},
      {start + "   Integer B\nconstraints\n A => B == 1\n", "unsupported:a.uvl:5: no constraints bound 'B'"},
      {start + "   Real B\n", "unsupported:a.uvl:5: 'B' is a real number"},
      {start + "   B cardinality [1..*]\n", "unsupported:a.uvl:5: 'B' may have any number of clones"},
      {"imports\n other as o\n" + start + "   o.B\n",
       "unsupported:a.uvl:2: imports need a model that is read from a file"},
      {"include\n Logic.*\n" + start, "malformed:a.uvl:2: UVL has no level 'Logic'"},
      {"", "malformed:a.uvl:1: there are no features"},
  };
  for (const auto& [content, error] : cases)
    EXPECT_EQ(error_in({{"a.uvl", content}}).substr(0, error.size()), error);
}

}  // namespace
}  // namespace becc::test
