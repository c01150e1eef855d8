#include <gtest/gtest.h>

#include <sstream>

#include "passes/ir/print.hpp"
#include "tests/support/support.hpp"

namespace becc::test {
namespace {

std::string xcsp2(const std::string& rest, const std::string& second_name = "B") {
  return "<instance><presentation format='XCSP 2.1'/>\n<domains><domain name='D'>3 0..1</domain></domains>"
         "<variables><variable name='A' domain='D'/><variable name='" +
         second_name + "' domain='D'/><variable name='C' domain='D'/></variables>\n" + rest + "</instance>";
}

std::string relation(const std::string& semantics, const std::string& tuples,
                     const std::string& scope = "A B") {
  return "<relations><relation name='R' arity='2' semantics='" + semantics + "'>" + tuples +
         "</relation></relations><constraints><constraint scope='" + scope +
         "' reference='R'/></constraints>";
}

TEST(Xcsp2, Relations) {
  EXPECT_EQ(enumerate(load(xcsp2(relation("supports", "3 1|0 0| 2 2", "B A")))), (Solutions{{0, 0}, {1, 3}}));
  EXPECT_EQ(enumerate(load(xcsp2(relation("conflicts", "")))).size(), 9U);
}

TEST(Xcsp2, PredicatesAndAllDifferent) {
  const std::string text = xcsp2(
      "<predicates><predicate name='P'><parameters>int X int K int Y</parameters>"
      "<expression><functional>and(true,lt(add(X,K),Y))</functional></expression></predicate></"
      "predicates><constraints>"
      "<constraint scope='A C' reference='P'><parameters>C 1 A</parameters></constraint>"
      "<constraint scope='A B C' reference='global:allDifferent'><parameters>[ A B C "
      "]</parameters></constraint></constraints>");
  EXPECT_EQ(enumerate(load(text)), (Solutions{{3, 0, 1}, {3, 1, 0}}));
}

TEST(Xcsp2, Faults) {
  EXPECT_EQ(error_of(xcsp2(relation("soft", "5:0 1"))),
            "unsupported:3: the soft relation 'R' is not supported: its semantics is 'soft'");
  EXPECT_EQ(error_of(xcsp2(relation("supports", "0 1|\n1"))),
            "malformed:4: a tuple has 1 values, but the arity is 2");
  EXPECT_EQ(error_of(xcsp2(relation("supports", "0 1", "A Z"))), "malformed:3: unknown variable 'Z'");
  EXPECT_EQ(error_of(xcsp2("", "A")), "malformed:2: the name 'A' is already used");
  EXPECT_EQ(error_of(xcsp2("<constraints><constraint scope='A' reference='global:element'/></constraints>")),
            "unsupported:3: the constraint 'global:element' is not supported");
}

TEST(Xcsp2, NamesStayTextInDot) {
  std::ostringstream dot;
  print_dot(run_passes(Bytes::copy_of(xcsp2(relation("supports", "0 1|1 0", "A \"];\\"), "\"];\\")), {}),
            dot);
  EXPECT_NE(dot.str().find(R"([label="\"];\\"];)"), std::string::npos) << dot.str();
}

}  // namespace
}  // namespace becc::test
