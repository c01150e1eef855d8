#include <gtest/gtest.h>

#include <sstream>

#include "frontend/xcsp/solutions.hpp"
#include "passes/ir/print.hpp"
#include "tests/support/support.hpp"

namespace becc::test {
namespace {

using Counts = std::vector<std::pair<std::string, size_t>>;

void expect_counts(const std::string& variables, const Counts& cases) {
  for (const auto& [constraints, count] : cases) {
    SCOPED_TRACE(constraints);
    const std::string text = xcsp(variables, constraints);
    ASSERT_EQ(error_of(text), "no error");
    EXPECT_EQ(brute_force(parse(text)).size(), count);
    EXPECT_EQ(enumerate(load(text)).size(), count);
  }
}

std::string group(const std::string& pattern, const std::string& first, const std::string& second) {
  return "<group>" + pattern + "<args>" + first + "</args><args>" + second + "</args></group>";
}

constexpr const char* kGrid =
    "<array id='m' size='[2][2]'>0..2</array><var id='i'>0..2</var><var id='z'>0</var>";

TEST(Forms, AnArgumentIsText) {
  expect_counts(
      kGrid,
      {
          {group("<ordered><list>%0 %1</list><operator>%2</operator></ordered>", "m[0][] le", "m[1][] GT"),
           6 * 3},
          {group("<intension>%0(%1,%2)</intension>", "lt m[0][]", "ne m[1][]"), 3 * 6},
          {group("<sum><list>%...</list><condition>(%0,%1)</condition></sum>", "eq 2 m[0][]",
                 "in 0..1 m[1][]"),
           3 * 3},
          {group("<sum><list>%1 %2</list><condition>%0</condition></sum>", "(eq,4) m[0][]", "(le,i) m[1][]"),
           1 + 3 + 6},
          {group("<mdd><list>%0</list><transitions>%1</transitions></mdd>", "i (r,0,t)(r,1,t)",
                 "m[0][0] (r,2,t)"),
           2},
          {group("<regular><list>%0</list><transitions>(m,0,1)(m,1,i)(i,2,i)</transitions><start>%1</start>"
                 "<final>%...</final></regular>",
                 "m[0][0] m 1 i", "m[0][1] i i"),
           2},
          {group(extension("%0 %1", "%2"), "m[0][] (0,1)(1,2)", "m[1][] (*,0)"), 2 * 3},
          {group("<intension>lt(%0,%1)</intension>", "m[0][] i", "m[1][] 7 spare"), 3 * 3},
      });
  EXPECT_EQ(error_of(xcsp(kGrid, group("<intension>lt(%0,1)</intension>", "i", "j"))),
            "malformed:3: unknown variable 'j'");
}

TEST(Forms, ASliceIsAMatrix) {
  const auto element = [](const std::string& slice, const std::string& index) {
    return "<element><matrix>" + slice + "</matrix><index>" + index + "</index><value>1</value></element>";
  };
  expect_counts(kGrid,
                {
                    {"<allDifferent><matrix>m[][0]</matrix></allDifferent>", 6},
                    {"<lex><matrix>m[1][]</matrix><operator>lt</operator></lex>", 3},
                    {element("m[][0]", "z i"), 6},
                    {element("m[0][]", "i z"), 6},
                    {element("m[0][]", "m[1][0] i"), 6},
                    {"<noOverlap><origins>m[][]</origins><lengths>(2,1)(1,2)</lengths></noOverlap>", 56},
                    {"<noOverlap><origins>(0,0)(1,1)</origins><lengths>m[][]</lengths></noOverlap>", 81 - 4},
                });
}

TEST(Forms, RarerVariantsHaveTheirCounts) {
  const std::string lists = "<list>m[0][]</list><list>m[1][]</list>";
  expect_counts(
      kGrid,
      {
          {"<binPacking><list>m[0][] "
           "i</list><sizes>1x3</sizes><conditions>(le,1)(le,2)(eq,0)</conditions></binPacking>",
           3},
          {"<binPacking><list>m[0][]</list><sizes>1 1</sizes><conditions "
           "startIndex='1'>(le,2)(le,1)</conditions></binPacking>",
           3},
          {"<maximum><list>m[0][]</list><index>i</index></maximum>", 12},
          {"<minimum><list startIndex='1'>m[0][]</list><index "
           "rank='last'>i</index><condition>(gt,0)</condition></minimum>",
           4},
          {"<maximumArg rank='first'><list>m[0][]</list><condition>(eq,1)</condition></maximumArg>", 3},
          {"<minimumArg><list>m[0][]</list><condition>(eq,1)</condition></minimumArg>", 6},
          {"<element><list>m[0][]</list><index rank='first'>i</index><value>1</value></element>", 5},
          {"<allDifferent><list>m[0][]</list><except>0..1</except></allDifferent>", 8},
          {"<count><list>m[0][]</list><values>0..1</values><condition>(GE,2)</condition></count>", 4},
          {"<ordered case='strictlyIncreasing'>m[0][]</ordered>", 3},
          {"<ordered>" + lists + "<operator>LT</operator></ordered>", 36},
          {"<nValues>" + lists + "<condition>(eq,1)</condition></nValues>", 9},
          {"<allEqual>" + lists + "<except>(0,0)</except></allEqual>", 9 + 16},
          {"<allDifferent><set>m[0][]</set><set>m[1][]</set></allDifferent>", 81 - 3 - 12},
          {"<cardinality><matrix>m[][]</matrix><values>0</values><rowOccurs>(1)(1)</"
           "rowOccurs><colOccurs>(1..2)(1)</colOccurs></cardinality>",
           8},
          {"<cumulative><origins>m[0][]</origins><lengths>1 1</lengths><heights>1 "
           "1</heights><machines>m[1][]</machines>"
           "<conditions>(le,1)(le,2)</conditions></cumulative>",
           36 - 3},
          {"<flow><list>m[0][] i</list><balance>2 0 -2</balance><arcs>(1,2)(2,3)(1,3)</arcs><weights>1 1 "
           "5</weights>"
           "<condition>(le,7)</condition></flow>",
           2},
          {"<instantiation><list>m[0][]</list><values>* 1</values></instantiation>", 3},
          {"<refutation><list>m[0][]</list><values>0 1</values></refutation>", 8},
          {"<extension "
           "type='hybrid-2'><list>m[0][]</list><supports>(\u22652+c1,*)(*,1-c0)</supports></extension>",
           3},
          {extension("m[0][]", "({0,1},2)(2,{0 1})"), 4},
      });
}

constexpr const char* kCars =
    "<array id='s' size='[2]' type='symbolic'>soft-top 4x4 1.6TDI 2 \u8eca 50% a=b R&amp;D</array><var "
    "id='n'>0..4</var>";

TEST(Symbols, AreAnyRunOfCharacters) {
  expect_counts(
      kCars, {
                 {extension("s[0] n", "(soft-top,2)(2,4)(4x4,*)(50%,1)(sedan,1)"), 8},
                 {extension("s[0]", "1.6TDI \u8eca 2"), 3},
                 {"<intension>and(eq(s[0],4x4),ne(2,s[1]),eq(n,2))</intension>", 7},
                 {"<intension>in(s[0],set(2,a=b,R&amp;D))</intension>", 3},
                 {"<intension>eq(s[0],if(lt(n,2),2,4x4))</intension><intension>ne(s[0],2)</intension>", 3},
                 {"<instantiation><list>s[] n</list><values>4x4 2 2</values></instantiation>", 1},
                 {"<count><list>s[]</list><values>2 4x4</values><condition>(eq,2)</condition></count>", 4},
                 {"<sum><list>n n n n</list><coeffs>4x4</coeffs><condition>(le,16)</condition></sum>", 2},
                 {"<element><list>2 4x4</list><index>n</index><value>s[0]</value></element>", 2},
                 {"<allDifferent><list>s[]</list><except>2</except></allDifferent>", 57},
                 {"<extension "
                  "type='hybrid-1'><list>s[]</list><supports>({2,50%},\u2260soft-top)</supports></extension>",
                  14},
                 {group("<intension>or(eq(%0,%1),eq(%0,50%))</intension>", "s[0] 4x4", "s[1] 2"), 4},
             });
  EXPECT_EQ(error_of(xcsp("<var id='s' type='symbolic'>a *</var>", "")),
            "malformed:2: '*' cannot be a symbol");
}

TEST(Symbols, SurviveAssumptionsDumpsAndChecking) {
  const std::string text = xcsp(kCars, "<intension>or(eq(s[0],4x4),in(s[1],set(2,a=b)))</intension>");
  const Problem problem = load(text);
  for (const std::string wish : {"s[0]=a=b", "s[1]!=a=b", "s[0]=2", "s[1]=\u8eca"})
    EXPECT_EQ(problem.assumption_text(problem.assumption(wish)), wish);

  std::ostringstream dump;
  print_text({parse(text), std::monostate()}, dump);
  EXPECT_NE(dump.str().find("or(eq(s[0],4x4),in(s[1],set(2,a=b)))"), std::string::npos) << dump.str();

  const auto fault = [&](const std::string& values) {
    return find_fault(parse(text), {"s[] n", values}).value_or("valid");
  };
  EXPECT_EQ(fault("4x4 1.6TDI 2"), "valid");
  EXPECT_EQ(fault("2x2 *"), "valid");
  EXPECT_EQ(fault("50% 4x4 2"), "the constraint on line 3 of the instance is violated");
}

}  // namespace
}  // namespace becc::test
