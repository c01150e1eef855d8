#include <gtest/gtest.h>

#include "tests/support/random_instances.hpp"
#include "tests/support/support.hpp"

namespace becc::test {
namespace {

/// Right after the pass. Nothing if it has refuted the instance.
std::optional<PrimitiveSet> simplified(const std::string& variables, const std::string& constraints) {
  std::optional<PrimitiveSet> found;
  PassHooks hooks;
  hooks.after = [&](const Pass& pass, const Unit& unit) {
    if (pass.name == "simplify" && !std::holds_alternative<Refuted>(unit.ir)) found = unit.primitives;
  };
  run_passes(Unit{parse(xcsp(variables, constraints)), std::monostate()}, {.lowering = Lowering::kPrimitives},
             hooks);
  return found;
}

std::string intensions(const std::vector<std::string>& predicates) {
  std::string text;
  for (const std::string& predicate : predicates) text += "<intension>" + predicate + "</intension>";
  return text;
}

const std::string kWideAndBoolean =
    "<array id='x' size='[4]'>0..1000000000</array><array id='b' size='[4]'>0 1</array>";

TEST(Simplify, RefutesEquationsWithoutAnIntegerSolution) {
  EXPECT_FALSE(simplified(kWideAndBoolean, intensions({"eq(mod(x[0],4),1)", "eq(mod(x[0],6),2)"})));
  EXPECT_TRUE(simplified(kWideAndBoolean, intensions({"eq(mod(x[0],4),1)", "eq(mod(x[0],6),3)"})));
  const std::string even_sum = "eq(add(x[0],x[1]),mul(2,x[2]))";
  EXPECT_FALSE(simplified(kWideAndBoolean, intensions({even_sum, "eq(sub(x[0],x[1]),add(mul(2,x[3]),1))"})));
  EXPECT_TRUE(simplified(kWideAndBoolean, intensions({even_sum, "eq(sub(x[0],x[1]),add(mul(3,x[3]),1))"})));
}

TEST(Simplify, KeepsOnlyTheTightestOfParallelRows) {
  const PrimitiveSet set =
      simplified(kWideAndBoolean,
                 intensions({"le(add(x[0],x[1]),add(x[2],7))", "le(add(x[0],x[1]),add(x[2],5))",
                             "imp(b[0],le(add(x[0],x[1]),add(x[2],6)))"}))
          .value();
  ASSERT_EQ(set.primitives.size(), 1U);
  EXPECT_EQ(set.primitives[0].parameters.back(), 5);
}

TEST(Simplify, TightensACoefficient) {
  const PrimitiveSet set =
      simplified(kWideAndBoolean, intensions({"le(add(mul(9,b[0]),b[1],b[2],b[3]),10)"})).value();
  ASSERT_EQ(set.primitives.size(), 1U);
  EXPECT_EQ(set.primitives[0].parameters, (std::vector<Value>{2, 1, 1, 1, 3}));
}

TEST(Simplify, GivesOppositeOrdersOfDifferentItemsOneBoolean) {
  const PrimitiveSet set =
      simplified(kWideAndBoolean, "<allDifferent>x[]</allDifferent>" +
                                      intensions({"iff(b[0],lt(x[0],x[1]))", "iff(b[1],lt(x[1],x[0]))"}))
          .value();
  std::vector<VarId> conditions;
  for (const Primitive& primitive : set.primitives) {
    if (primitive.kind == Primitive::Kind::kLinearLessEqual)
      conditions.push_back(primitive.condition.variable);
  }
  EXPECT_EQ(conditions, (std::vector<VarId>{4, 4}));
}

TEST(Simplify, NothingIsLeftOfRectanglesThatCannotMeet) {
  const PrimitiveSet set =
      simplified(kWideAndBoolean + "<var id='a'>0..1</var><var id='c'>5..6</var>",
                 "<noOverlap><origins>(a,x[0])(c,x[1])</origins><lengths>(2,3)(2,3)</lengths></noOverlap>")
          .value();
  EXPECT_TRUE(set.primitives.empty());
}

TEST(Simplify, AddsUpParities) {
  const auto rows = [](const std::string& last) {
    return intensions({"xor(b[0],b[1],b[2])", "xor(b[2],b[3],b[4])", "xor(b[0],b[4],b[5])", last});
  };
  const std::string flags = "<array id='b' size='[6]'>0 1</array>";
  EXPECT_TRUE(simplified(flags, rows("xor(b[1],b[3],b[5])")));
  EXPECT_FALSE(simplified(flags, rows("not(xor(b[1],b[3],b[5]))")));
}

TEST(Simplify, GathersACliqueIntoOneSum) {
  std::vector<std::string> pairs;
  for (int pair = 0; pair < 64; ++pair) {
    if (pair / 8 < pair % 8)
      pairs.push_back("or(ne(x[" + std::to_string(pair / 8) + "],1),ne(x[" + std::to_string(pair % 8) +
                      "],1))");
  }
  const PrimitiveSet set = simplified("<array id='x' size='[8]'>0..2</array>", intensions(pairs)).value();
  EXPECT_TRUE(set.clauses.empty());
  ASSERT_EQ(set.primitives.size(), 1U);
  EXPECT_EQ(set.primitives[0].parameters, std::vector<Value>(9, 1));
}

TEST(Simplify, DropsSubsumedClausesAndResolvedLiterals) {
  const PrimitiveSet set =
      simplified(kWideAndBoolean,
                 intensions({"or(b[0],le(x[0],5))", "or(b[0],b[1],le(x[0],7))", "or(b[0],b[2],gt(x[0],6))"}))
          .value();
  ASSERT_EQ(set.clauses.size(), 2U);
  EXPECT_EQ(set.clauses[1].variables(), (std::vector<VarId>{4, 6}));
}

/// Few variables and small numbers, so that rows are often parallel and literals equivalent.
std::string random_predicate(Random& random) {
  const auto number = [&](uint32_t count, int first = 0) {
    return std::to_string(static_cast<int>(random.below(count)) + first);
  };
  const auto flag = [&] {
    const std::string name = "b[" + number(4) + "]";
    return random.percent(50) ? name : "not(" + name + ")";
  };
  const auto item = [&] { return "x[" + number(3) + "]"; };
  const auto join = [](const std::string& op, const std::vector<std::string>& parts) {
    std::string text = op;
    for (const std::string& part : parts) text += (&part == parts.data() ? "(" : ",") + part;
    return text + ")";
  };
  const auto term = [&] {
    const std::string subject = random.percent(50) ? flag()
                                : random.percent(70)
                                    ? item()
                                    : join(random.percent(50) ? "eq" : "dist", {item(), number(4)});
    return join("mul", {subject, number(11, -4)});
  };
  const auto comparison = [&] {
    const std::string op = std::array{"le", "lt", "ge", "eq", "ne"}[random.below(5)];
    if (random.percent(60))
      return join(op, {item(), join("add", {item(), random.percent(60) ? "0" : number(5, -2)})});
    return join(op, {join("add", {term(), term(), term()}), number(12)});
  };
  switch (random.below(8)) {
    case 0: return join("or", {flag(), flag()});
    case 1: return join("iff", {flag(), flag()});
    case 2: return join("or", {flag(), flag(), join("le", {item(), number(6)})});
    case 3: return comparison();
    case 4: return join("xor", {flag(), flag(), flag()});
    case 5:
      return join("or", {join("ne", {item(), "1"}), random.percent(50) ? flag() : join("ne", {item(), "1"})});
    default: return join(random.percent(50) ? "iff" : "imp", {flag(), comparison()});
  }
}

TEST(Simplify, KeepsEverySolution) {
  int satisfiable = 0;
  for (uint64_t seed = 0; seed < seed_count(300); ++seed) {
    Random random(seed);
    const ScopedParameters limits(
        seed % 2 == 0 ? "elimination_min_width=1,presolve_rounds=2,exclusions_min_clique=3"
                      : "domain_always_enumerated=2,domain_enumerated_on_demand=8,domain_values_per_gap=0");
    std::vector<std::string> predicates(3 + random.below(5));
    for (std::string& predicate : predicates) predicate = random_predicate(random);
    const std::string text =
        xcsp(std::string("<array id='x' size='[3]'>") + (seed % 3 == 0 ? "-2..1 4..8" : "0..8") +
                 "</array><array id='b' size='[4]'>0 1</array>",
             intensions(predicates) +
                 (seed % 5 < 2 ? "<allDifferent>x[0] x[1] add(x[2],1) 7</allDifferent>" : ""));
    const Solutions expected = brute_force(parse(text));
    const Problem problem = load(text, {.lowering = Lowering::kPrimitives});
    ASSERT_EQ(enumerate(problem), expected) << seed << text;
    satisfiable += expected.empty() ? 0 : 1;
  }
  EXPECT_GT(satisfiable, 100);
}

}  // namespace
}  // namespace becc::test
