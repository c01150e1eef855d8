#include <gtest/gtest.h>

#include "frontend/xcsp/solutions.hpp"
#include "tests/support/support.hpp"

namespace becc::test {
namespace {

constexpr const char* kPair = "<array id='x' size='[2]'> 0..2 </array>";

std::string names_in_scope(const Instance& instance, size_t constraint) {
  std::string names;
  for (const VarId id : variables_of(instance.constraints[constraint]))
    names += instance.variables[id].name + " ";
  return names;
}

TEST(Xcsp3, DomainsMixAliasAndLeaveHoles) {
  const Instance instance = parse(
      xcsp("<var id='v'> 9 -3 0..4 +2 </var> <var id='w' as='v'/>"
           "<array id='m' size='[2][2]'><domain id='d' for='m[0][]'>1 2</domain><domain for='m[1][1]' "
           "as='v'/></array>"
           "<array id='r' size='[3]'><domain for='r[1]'>7</domain><domain for='others' as='d'/></array>",
           ""));
  std::string seen;
  for (const Variable& variable : instance.variables)
    seen += variable.name + "=" + variable.domain->text() + "; ";
  EXPECT_EQ(seen,
            "v=-3 0..4 9; w=-3 0..4 9; m[0][0]=1..2; m[0][1]=1..2; m[1][1]=-3 0..4 9; r[0]=1..2; r[1]=7; "
            "r[2]=1..2; ");
}

TEST(Xcsp3, CompactListsRunTheLastIndexFastest) {
  const Instance instance =
      parse(xcsp("<array id='m' size='[2][3]'>0 1</array>", extension("m[][1..2] m[1][]", "")));
  EXPECT_EQ(names_in_scope(instance, 0), "m[0][1] m[0][2] m[1][1] m[1][2] m[1][0] m[1][1] m[1][2] ");
}

TEST(Xcsp3, GroupsShareTuplesAndFillParameters) {
  const Instance instance =
      parse(xcsp("<array id='x' size='[12]'>0 1</array>",
                 "<block><block><group>" + extension("%10 %0 %...", "(0,1,*)") +
                     "<args>x[]</args><args>x[1..11] x[1]</args></group></block></block>"));
  EXPECT_EQ(names_in_scope(instance, 0), "x[10] x[0] x[11] ");
  EXPECT_EQ(names_in_scope(instance, 1), "x[11] x[1] x[1] ");
  EXPECT_EQ(std::get<Extension>(instance.constraints[0].form).tuples,
            std::get<Extension>(instance.constraints[1].form).tuples);
}

TEST(Xcsp3, CommentsAndCdataDoNotCutATable) {
  const auto pairs = parse(xcsp(kPair, extension("x[]", "(0,<!-- (2,2) -->1)<![CDATA[(1,2)]]>&#40;2,0)")));
  EXPECT_EQ(brute_force(pairs), (Solutions{{0, 1}, {1, 2}, {2, 0}}));
  EXPECT_EQ(brute_force(parse(xcsp(kPair, extension("x[0]", "1<!-- --> <!-- -->2")))), (Solutions{{1}, {2}}));
}

TEST(Xcsp3, FaultsNameTheirLine) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {xcsp(kPair, extension("x[]", "(0,1)\n<!--\n-->\n(0,1,2)")),
       "malformed:6: a tuple has 3 values, but the list has 2 variables"},
      {xcsp(kPair, extension("x[]", "(0,1)(0,99999999999999999999)")),
       "malformed:3: the number '99999999999999999999' is too large for 64 bits"},
      {xcsp(kPair, extension("x[]", "(0,1)(0")), "malformed:3: expected ')', but the text ends"},
      {xcsp(kPair, extension("x[0] x[2]", "")), "malformed:3: the index 2 of 'x' is out of range 0..1"},
      {xcsp(kPair, extension("x[0] y", "")), "malformed:3: unknown variable 'y'"},
      {xcsp(kPair, extension("x", "")), "malformed:3: 'x' has 1 dimensions"},
      {xcsp(kPair, extension("x[0]", "1.5")), "malformed:3: expected a blank, found '.5'"},
      {xcsp(kPair, extension("%0 x[0]", "")), "malformed:3: a parameter (%) outside a group or slide"},
      {xcsp(kPair, "<group>" + extension("%0 %1", "") + "<args>x[0]</args></group>"),
       "malformed:4: <args> has 1 arguments, but the template takes 2"},
      {xcsp(kPair, "<extension><list>x[]</list></extension>"), "malformed:3: <extension> lacks <supports>"},
      {xcsp(kPair, "<extension><list>x[]</list><supports as='t'/></extension>"),
       "malformed:3: 'as' names the unknown id 't'"},
      {xcsp("<var id='s' type='symbolic'>a\u00a0b</var>", ""),
       "malformed:2: 'a\u00a0b' holds a no-break or other special space; use a plain one"},
      {xcsp(kPair, "stray"), "malformed:3: expected an element in <constraints>, found 'stray'"},
      {xcsp(kPair, "<extension>"), "malformed:3: malformed XML: Start-end tags mismatch"},
      {xcsp("<var id='v'>1</var>\n<var id='v'>2</var>", ""),
       "malformed:3: the id 'v' is already used on line 2"},
      {xcsp("<var id='v' as='w'/><var id='w' as='v'/>", ""), "malformed:2: 'as' leads in a circle"},
      {xcsp("<var id='v'>3..1</var>", ""), "malformed:2: the interval 3..1 runs backwards"},
      {xcsp("<array id='a' size='[2]'><domain for='a[] a[0]'>1</domain></array>", ""),
       "malformed:2: a[0] is given two domains"},
      {xcsp("<array id='a' size='[2]'><domain for='a[0]'>1</domain></array>", extension("a[]", "")),
       "malformed:3: a cell of 'a' here has no domain"},
      {xcsp(kPair, extension("x[]", "(0,1)&#0;(1,1)")), "malformed:3: malformed XML: an invalid character"},
      {xcsp(kPair, "<intension>lt(x[0])</intension>"), "malformed:3: 'lt' cannot take 1 operands"},
      {xcsp(kPair, "<intension>lt(x[0],1..2)</intension>"),
       "malformed:3: a set or an interval cannot stand here"},
      {xcsp(kPair, "<sum><list>x[]</list><coeffs>1</coeffs></sum>"),
       "malformed:3: <coeffs> has 1 items, not 2"},
      {xcsp(kPair, "") + "(1,1)\n", "malformed:5: malformed XML: text outside the root element"},
      {xcsp(kPair, "") + "X", "malformed:5: malformed XML: text outside the root element"},
      {xcsp(kPair, "") + ">", "malformed:5: malformed XML: text outside the root element"},
      {xcsp(kPair, "") + "<instance/>", "malformed:5: malformed XML: a second root element"},
  };
  for (const auto& [text, error] : cases) EXPECT_EQ(error_of(text), error);
}

TEST(Xcsp3, NothingIsSkipped) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {xcsp(kPair, "\n<stretch/>"), "unsupported:4: <stretch> is not supported"},
      {xcsp(kPair, "<extension reifiedBy='b'/>"),
       "unsupported:3: the attribute 'reifiedBy' of <extension> is not supported"},
      {xcsp(kPair, "<extension><cost/></extension>"),
       "unsupported:3: <cost> in <extension> is not supported"},
      {xcsp(kPair, "<allEqual><list>x[]</list><cost/></allEqual>"),
       "unsupported:3: <cost> in <allEqual> is not supported"},
      {xcsp(kPair, "<allDifferent><mset>x[]</mset><mset>x[]</mset></allDifferent>"),
       "unsupported:3: <mset> in <allDifferent> is not supported"},
      {xcsp(kPair, "<ordered><set>x[]</set><set>x[]</set><operator>subset</operator></ordered>"),
       "unsupported:3: <set> in <ordered> is not supported"},
      {xcsp(kPair, "<sum><index>x[0]</index><coeffs>1 2</coeffs><condition>(eq,1)</condition></sum>"),
       "unsupported:3: <index> in <sum> is not supported"},
      {xcsp(kPair, "<regular><list>x[]</list><expression>0*1</expression></regular>"),
       "unsupported:3: <expression> in <regular> is not supported"},
      {xcsp("<var id='r' type='real'>[0,1]</var>", ""),
       "unsupported:2: <var> of type 'real' is not supported"},
      {xcsp("<var id='v'>0..+infinity</var>", ""),
       "unsupported:2: <var> has an infinite domain, which is not supported"},
      {"<instance format='XCSP3' type='WCSP'/>",
       "unsupported:1: an <instance> of type 'WCSP' is not supported"},
  };
  for (const auto& [text, error] : cases) EXPECT_EQ(error_of(text), error);
}

TEST(Solutions, AreCheckedAgainstTheSource) {
  const Instance instance =
      parse(xcsp(std::string(kPair) + "<var id='free'>5</var>", extension("x[]", "(1,1)(0,2)")));
  const auto fault = [&](const std::string& list, const std::string& values) {
    const auto solutions =
        find_solutions("c <instantiation>\ns SATISFIABLE\nv <instantiation> <list> " + list +
                       " </list>\nv <values> " + values + " </values> </instantiation>\n");
    EXPECT_EQ(solutions.size(), 1U);
    return find_fault(instance, solutions.at(0)).value_or("valid");
  };
  EXPECT_EQ(fault("x[] free", "1x2 *"), "valid");
  EXPECT_EQ(fault("x[1] x[0]", "2 0"), "valid");
  EXPECT_EQ(fault("x[]", "2 0"), "the constraint on line 3 of the instance is violated");
  EXPECT_EQ(fault("x[]", "1 *"), "x[1] has no value");
  EXPECT_EQ(fault("x[] free", "1 1 6"), "the value of free is not in its domain");
  EXPECT_EQ(fault("x[] x[0]", "1 1 1"), "x[0] is assigned twice");
  EXPECT_EQ(fault("x[]", "1x99999999999"), "<list> and <values> differ in length");
}

}  // namespace
}  // namespace becc::test
