// Each primitive against its own definition: what it leaves.
#include <gtest/gtest.h>

#include <functional>
#include <map>

#include "runtime/search/search.hpp"
#include "tests/support/primitive_definitions.hpp"
#include "tests/support/random_constraints.hpp"
#include "tests/support/random_instances.hpp"
#include "tests/support/support.hpp"

namespace becc::test {
namespace {

using Kind = format::Primitive::Kind;
using Tally = std::map<Kind, int>;
/// The values that each operand may take.
using Candidates = std::map<rt::Node, std::vector<int64_t>>;

std::vector<rt::Node> nodes_of(const rt::Image& image, const format::Primitive& primitive) {
  std::vector<rt::Node> nodes = {image.views[primitive.condition / 2].node};
  for (const uint32_t operand : image.operands_of(primitive)) nodes.push_back(image.views[operand / 2].node);
  return nodes;
}

/// A wide range is stood for by its ends and a few random values.
std::vector<int64_t> some_between(int64_t low, int64_t high, Random& random) {
  constexpr int64_t kFromEachEnd = 5;
  std::set<int64_t> values;
  for (int64_t step = 0; step < kFromEachEnd && step <= high - low; ++step)
    values.insert({low + step, high - step, low + random.below(static_cast<size_t>(high - low) + 1)});
  return {values.begin(), values.end()};
}

/// Tries every combination, or a sample if they are many.
bool any_combination(const Candidates& candidates, size_t node_count, Random& random,
                     const std::function<bool(const NodeValues&)>& is_wanted, double max_trials) {
  double combinations = 1;
  for (const auto& [node, values] : candidates) combinations *= static_cast<double>(values.size());
  NodeValues nodes(node_count);
  for (uint64_t trial = 0; static_cast<double>(trial) < std::min(combinations, max_trials); ++trial) {
    uint64_t digits = trial;
    for (const auto& [node, values] : candidates) {
      nodes[node] = values[combinations > max_trials ? random.below(values.size()) : digits % values.size()];
      digits /= values.size();
    }
    if (is_wanted(nodes)) return true;
  }
  return false;
}

/// Each operand's values: all that remain, or the two bounds and those between.
Candidates operand_values(const rt::Model& model, const rt::Domains& domains,
                          const format::Primitive& primitive, bool fills_holes, Random& random) {
  Candidates candidates;
  NodeValues nodes(model.image().node_count());
  for (const uint32_t operand : model.image().operands_of(primitive)) {
    const rt::Node node = model.image().views[operand / 2].node;
    std::set<int64_t> values;
    const auto add = [&](int64_t value) {
      nodes[node] = value;
      values.insert(value_of_operand(model.image(), operand, nodes));
    };
    if (domains.is_bound(node)) {
      std::ranges::for_each(std::array{domains.lower(node), domains.upper(node)}, add);
    } else {
      domains.for_each_value(node, add);
    }
    const auto position = static_cast<rt::Node>(candidates.size());
    candidates[position] = fills_holes ? some_between(*values.begin(), *values.rbegin(), random)
                                       : std::vector(values.begin(), values.end());
  }
  return candidates;
}

void check_supports(const rt::Model& model, const rt::Domains& domains, const format::Primitive& primitive,
                    Tally& tally) {
  constexpr double kMaxCombinations = 20'000;
  const bool on_bounds =
      std::set{Kind::kLinearLessEqual, Kind::kMaximum, Kind::kLex}.contains(primitive.kind);
  const bool on_values = std::set{Kind::kEqual, Kind::kMatching}.contains(primitive.kind);
  std::vector<rt::Node> nodes = nodes_of(model.image(), primitive);
  std::erase(nodes, model.image().views[0].node);
  if ((!on_bounds && !on_values) || primitive.condition != rt::kZero ||
      std::set(nodes.begin(), nodes.end()).size() < nodes.size())
    return;
  Random random(1);
  const Candidates all = operand_values(model, domains, primitive, on_bounds, random);
  double combinations = 1;
  for (const auto& [position, values] : all) {
    if (values.back() - values.front() >= 10) return;
    combinations *= static_cast<double>(values.size());
  }
  if (combinations > kMaxCombinations) return;
  const auto is_support = [&](const NodeValues& operands) {
    return holds(primitive.kind, operands, model.image().parameters_of(primitive));
  };
  for (const auto& [position, values] : all) {
    for (const int64_t value : on_bounds ? std::vector{values.front(), values.back()} : values) {
      Candidates fixed = all;
      fixed[position] = {value};
      EXPECT_TRUE(any_combination(fixed, all.size(), random, is_support, kMaxCombinations))
          << "kind " << static_cast<int>(primitive.kind) << ", operand " << position << " = " << value;
    }
  }
  ++tally[primitive.kind];
}

TEST(Primitives, ReachTheConsistencyThatTheyPromise) {
  Tally tally;
  for (uint64_t seed = 0; seed < seed_count(6); ++seed) {
    for (const std::string& kind : constraint_kinds()) {
      const std::string text = random_constraint_instance(kind, seed);
      SCOPED_TRACE(text);
      const rt::Model model(rt::Image::copy(compile(text, {.lowering = Lowering::kPrimitives})));
      rt::Search search(model, {}, nullptr);
      rt::Decisions dive;
      while (dive.size() < 3 && search.engine().establish(dive)) {
        for (const format::Primitive& primitive : model.image().primitives)
          check_supports(model, search.domains(), primitive, tally);
        const rt::Decision next = search.brancher().choose();
        if (next.node == rt::kNone) break;
        dive.push_back(next.opposite());
      }
    }
  }
  for (const Kind kind : {Kind::kLinearLessEqual, Kind::kMaximum, Kind::kLex, Kind::kEqual, Kind::kMatching})
    EXPECT_GE(tally[kind], 3) << "kind " << static_cast<int>(kind);
}

uint64_t nodes_to_refute(const std::string& variables, const std::string& constraints) {
  Solver solver(load(xcsp(variables, constraints)));
  solver.set_limits({.nodes = 1000});
  EXPECT_EQ(solver.solve().status, Status::kUnsatisfiable) << constraints;
  return solver.statistics().nodes;
}

TEST(Primitives, RefuteOverloadsWithoutSearch) {
  const std::string starts = "<array id='x' size='[12]'>0..1000000</array>";
  EXPECT_EQ(nodes_to_refute("<array id='x' size='[40]'>1..39</array>", "<allDifferent>x[]</allDifferent>"),
            0U);
  EXPECT_EQ(
      nodes_to_refute(starts, "<noOverlap><origins>x[]</origins><lengths>95000x12</lengths></noOverlap>"),
      0U);
  EXPECT_EQ(nodes_to_refute(starts,
                            "<cumulative><origins>x[]</origins><lengths>300000x12</lengths><heights>2x12"
                            "</heights><condition>(le,5)</condition></cumulative>"),
            0U);
}

TEST(Primitives, ACycleOfInequalitiesIsRefutedAtOnce) {
  const std::string wide = "<array id='x' size='[3]'>0..1000000000000</array>";
  EXPECT_EQ(nodes_to_refute(wide, "<intension>lt(x[0],x[1])</intension><intension>lt(x[1],x[0])</intension>"),
            0U);
  EXPECT_EQ(nodes_to_refute(wide, "<intension>lt(max(x[0],x[1]),x[0])</intension>"), 0U);
  EXPECT_EQ(nodes_to_refute(wide, "<intension>and(lt(x[0],x[1]),eq(min(x[0],x[1]),x[1]))</intension>"), 0U);
  EXPECT_LT(nodes_to_refute(wide,
                            "<ordered><list>x[]</list><operator>lt</operator></ordered>"
                            "<intension>or(lt(x[2],x[0]),lt(x[1],x[0]))</intension>"),
            10U);
}

}  // namespace
}  // namespace becc::test
