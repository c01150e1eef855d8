#include <gtest/gtest.h>

#include "tests/support/random_constraints.hpp"
#include "tests/support/support.hpp"

namespace becc::test {
namespace {

class EachLowering : public testing::TestWithParam<std::string> {};

TEST_P(EachLowering, KeepsTheSolutions) {
  const uint64_t seeds = seed_count(12) * (GetParam() == "intension" ? 10 : 1);
  int satisfiable = 0;
  for (uint64_t seed = 0; seed < seeds; ++seed) {
    const std::string text = random_constraint_instance(GetParam(), seed);
    const Solutions expected = brute_force(parse(text));
    const CompileOptions tables{.paper = seed % 4 == 1,
                                .encoding = seed % 4 == 2 ? Encoding::kTable : Encoding::kBipartite,
                                .lowering = Lowering::kTables};
    for (const CompileOptions& options : {tables, {}, {.lowering = Lowering::kPrimitives}}) {
      ASSERT_EQ(enumerate(load(text, options), {.learning = seed % 2 == 0 ? Learning::kOn : Learning::kOff}),
                expected)
          << "lowering " << static_cast<int>(options.lowering) << " of " << text;
    }
    satisfiable += expected.empty() ? 0 : 1;
  }
  EXPECT_GE(satisfiable, 2);
}

/// The compiler sees bounds variables, and only the solver hears that they are narrow.
TEST_P(EachLowering, KeepsTheSolutionsOfWideVariables) {
  if (GetParam() == "precedenceOfDomains") GTEST_SKIP() << "its meaning depends on the domains";
  int compared = 0;
  // Wide items make hundreds of bins, which are slow to compile.
  const uint64_t seeds = GetParam() == "intension" ? 40 : GetParam() == "binPacking" ? 2 : 4;
  for (uint64_t seed = 0; seed < seed_count(seeds); ++seed) {
    const std::string text = random_constraint_instance(GetParam(), seed);
    if (const std::string error = error_of(widened(text)); error != "no error") {
      EXPECT_TRUE(error.starts_with("unsupported") && text.find("<intension>") != std::string::npos)
          << error << text;
      continue;
    }
    const Instance narrow = parse(text);
    Solver solver(load(widened(text)), {.learning = Learning::kOn});
    for (size_t variable = 0; variable < 5; ++variable) {
      const ValueSet& domain = *narrow.variables[variable].domain;
      solver.restrict_to({variable, domain.min(), domain.max()});
      for (Value value = domain.min(); value < domain.max(); ++value) {
        if (!domain.contains(value)) solver.assume({variable, value, false});
      }
    }
    ASSERT_EQ(solver.enumerate().solutions, brute_force(narrow).size()) << text;
    ++compared;
  }
  EXPECT_GE(compared, 2);
}

INSTANTIATE_TEST_SUITE_P(Kinds, EachLowering, testing::ValuesIn(constraint_kinds()),
                         [](const auto& kind) { return kind.param; });

size_t count_of(const std::string& variables, const std::string& constraints) {
  const std::string text = xcsp(variables, constraints);
  const Solutions solutions = enumerate(load(text));
  EXPECT_EQ(solutions, brute_force(parse(text))) << constraints;
  return solutions.size();
}

/// The property test shares its definitions with `becheck`, so these counts pin the definitions themselves.
TEST(Definitions, GiveKnownCounts) {
  const std::vector<std::pair<std::string, size_t>> cases = {
      {"<allDifferent>x[]</allDifferent>", 24},
      {"<allDifferent><list>x[]</list><except>0</except></allDifferent>", 73},
      {"<allDifferent><list>x[0..1]</list><list>x[2..3]</list></allDifferent>", 240},
      {"<allEqual>x[]</allEqual>", 4},
      {"<ordered><list>x[]</list><operator>le</operator></ordered>", 35},
      {"<lex><list>x[0..1]</list><list>x[2..3]</list><operator>lt</operator></lex>", 120},
      {"<precedence>x[]</precedence>", 15},  // the Bell number
      {"<sum><list>x[]</list><condition>(eq,3)</condition></sum>", 20},
      {"<count><list>x[]</list><values>0</values><condition>(eq,2)</condition></count>", 54},
      {"<nValues><list>x[]</list><condition>(eq,2)</condition></nValues>", 84},
      {"<cardinality><list>x[]</list><values closed='true'>0 1</values><occurs>2 0..4</occurs></cardinality>",
       6},
      {"<maximum><list>x[]</list><condition>(eq,2)</condition></maximum>", 65},
      {"<element><list>x[0..2]</list><index>x[3]</index><value>1</value></element>", 48},
      {"<channel>x[]</channel>", 10},  // involutions
      {"<channel><list>x[0..2]</list><value>x[3]</value></channel>", 27},
      {"<noOverlap><origins>x[0..1]</origins><lengths>2 2</lengths></noOverlap>", 6},
      {"<cumulative><origins>x[]</origins><lengths>1x4</lengths><heights>1x4</heights><condition>(le,1)</"
       "condition></cumulative>",
       24},
      {"<binPacking><list>x[]</list><sizes>1x4</sizes><condition>(eq,2)</condition></binPacking>", 36},
      {"<allEqual><list>x[0..1]</list><list>x[2..3]</list></allEqual>", 16},
      {"<extension type='hybrid-1'><list>x[0]</list><supports>\u22652 0</supports></extension>", 3},
      {"<circuit startIndex='1'>x[0..2]</circuit>", 5},
      {"<circuit>x[]</circuit>", 20},  // 6 of two nodes, 8 of three, 6 of four
      {"<slide circular='true'><list>x[]</list><intension>ne(%0,%1)</intension></slide>", 84},
      {"<intension>ne(x[0],x[1],x[2])</intension>", 24},
      {"<intension>iff(lt(x[0],1),lt(x[1],1),lt(x[2],1))</intension>", 28},
      {"<intension>not(eq(div(x[0],x[1]),0))</intension>",
       10},  // a zero divisor falsifies only the comparison
      {"<intension>and(eq(div(-7,2),-3),eq(mod(-7,2),-1),eq(mod(7,-2),pow(0,0)),eq(pow(2,-1),x[0]))</"
       "intension>",
       1},
  };
  for (const auto& [constraint, count] : cases)
    EXPECT_EQ(count_of("<array id='x' size='[4]'>0..3</array>", constraint), count) << constraint;
}

TEST(Definitions, SymbolsWorkInTablesAndPredicates) {
  const std::string text =
      xcsp("<array id='t' size='[2]' type='symbolic'>oak elm fir</array>",
           extension("t[]", "(oak,*)(elm,elm)(yew,fir)") + extension("t[1]", "fir", false) +
               "<intension>and(ne(t[0],t[1]),ne(t[1],fir))</intension>");
  const Problem problem = load(text);
  const Solutions solutions = enumerate(problem);
  ASSERT_EQ(solutions.size(), 1U);
  EXPECT_EQ(problem.value_text(0, solutions.begin()->at(0)) + problem.value_text(1, solutions.begin()->at(1)),
            "oakelm");
}

TEST(Definitions, ASymbolThatLooksLikeAColumnIsASymbol) {
  for (const std::string type : {"hybrid-1", "hybrid-2"}) {
    EXPECT_EQ(
        count_of("<array id='s' size='[2]' type='symbolic'>c0 c1 c2</array>",
                 "<extension type='" + type + "'><list>s[]</list><supports>(c0,c1)</supports></extension>"),
        1U);
  }
}

TEST(Tabulation, JoinsOverlappingPredicatesWithinItsBudget) {
  const std::string text = xcsp("<array id='x' size='[3]'>0..7</array>",
                                "<intension>eq(add(x[0],x[1]),x[2])</intension>"
                                "<intension>eq(add(x[0],mul(x[1],2)),add(x[2],3))</intension>");
  const Unit joined = run_passes(Bytes::copy_of(text), {});
  EXPECT_TRUE(joined.primitives.empty());
  EXPECT_EQ(*std::get<BinaryCsp>(joined.ir).domains[1], std::vector<Value>{3});
  EXPECT_EQ(enumerate(load(text)), brute_force(parse(text)));
  const ScopedParameters poor("tabulate_overlapping_total=600");
  EXPECT_FALSE(run_passes(Bytes::copy_of(text), {}).primitives.empty());
}

TEST(LargeForms, ASmallSumMayEqualAWideVariable) {
  const std::string text =
      xcsp("<array id='x' size='[3]'>0..9</array><var id='t'>0..300000</var>",
           "<sum><list>x[]</list><coeffs>1 10 100</coeffs><condition>(eq,t)</condition></sum>");
  EXPECT_EQ(enumerate(load(text)).size(), 1000U);
}

TEST(LargeForms, UseTheirOwnRoutes) {
  const std::string long_clause =
      "<clause>x[]</clause><sum><list>x[]</list><condition>(le,1)</condition></sum>";
  EXPECT_EQ(enumerate(load(xcsp("<array id='x' size='[150]'>0 1</array>", long_clause))).size(), 150U);
  const std::string bounded = "<intension>and(gt(3,x[0]),le(x[1],2),lt(x[0],x[1]))</intension>";
  EXPECT_EQ(enumerate(load(xcsp("<array id='x' size='[2]'>0..999999999999</array>", bounded))).size(), 3U);
  const std::string few_conflicts =
      xcsp("<array id='x' size='[2]'>0..49999</array>", extension("x[]", "(0,0)(0,1)", false));
  EXPECT_LT(compile(few_conflicts).size(), 1'000'000U);
}

TEST(Refusals, NameTheConstraintItsLineAndItsSize) {
  const std::string wide = "<array id='x' size='[3000]'>0..99999</array>";
  const std::string start = "unsupported:3: this ";
  const CompileOptions tables{.lowering = Lowering::kTables};
  EXPECT_EQ(
      error_of(xcsp(wide, "<intension>lt(x[0],x[1])</intension>"), tables),
      start +
          "intension constraint is too large to turn into tables: about 1e+10 rows (the limit is 20000000)");
  EXPECT_TRUE(error_of(xcsp(wide, "<allDifferent>x[]</allDifferent>"), tables)
                  .starts_with(start + "allDifferent constraint is too large"));
  EXPECT_TRUE(
      error_of(xcsp(wide, "<sum><list>x[0..5]</list><condition>(eq,250000)</condition></sum>"), tables)
          .starts_with(start + "sum constraint is too large"));
  EXPECT_EQ(error_of(xcsp("<array id='x' size='[9000]'>0..8999</array>", "<circuit>x[]</circuit>")),
            start + "circuit constraint is too large: about 8.1e+07 values (the limit is 25000000)");
  EXPECT_EQ(error_of(xcsp("<var id='v'>1 3037000500</var>", "<intension>gt(sqr(v),1)</intension>")),
            "unsupported:3: the arithmetic overflows 64 bits");
}

}  // namespace
}  // namespace becc::test
