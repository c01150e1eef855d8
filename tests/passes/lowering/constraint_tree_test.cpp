#include "passes/lowering/to_tables/constraint_tree.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <bit>

#include "passes/tables/passes.hpp"
#include "tests/support/random_instances.hpp"
#include "tests/support/support.hpp"

namespace becc::test {
namespace {

constexpr Index kLabels = 4;

Diagram random_diagram(Random& random, bool is_deterministic) {
  Diagram graph;
  std::vector<size_t> widths{1};
  const int widest = random.percent(50) ? 3 : 40;
  for (int layer = random.between(2, 6); layer > 0; --layer) {
    const auto next = static_cast<size_t>(random.between(1, widest));
    std::vector<Diagram::Arc>& arcs = graph.layers.emplace_back();
    for (Index from = 0; from < widths.back(); ++from) {
      for (Index arc = 0; arc < (is_deterministic ? kLabels : 2 * kLabels); ++arc) {
        if (random.percent(80)) arcs.push_back({from, arc % kLabels, random.below(next)});
      }
    }
    widths.push_back(next);
  }
  std::vector<bool> accepting(widths.back());
  std::generate(accepting.begin(), accepting.end(), [&] { return random.percent(60); });
  widths.pop_back();
  return reduced(std::move(graph), widths, accepting);
}

bool has_path(const Diagram& diagram, const Indices& word) {
  std::set<Index> nodes{0};
  for (size_t layer = 0; layer < word.size(); ++layer) {
    std::set<Index> next;
    for (const auto [from, label, to] : diagram.layers[layer]) {
      if (label == word[layer] && nodes.contains(from)) next.insert(to);
    }
    nodes = next;
  }
  return !nodes.empty();
}

/// The values of the hidden variables that arc consistency leaves under that word, or nothing on a wipe-out.
std::optional<size_t> hidden_values_left(const ConstraintTree& tree, const Indices& word) {
  std::vector<std::vector<bool>> alive;
  for (const Index label : word) alive.emplace_back(kLabels)[label] = true;
  for (const Index size : tree.hidden_sizes) alive.emplace_back(size, true);
  for (std::vector<std::vector<bool>> before; before != alive;) {
    before = alive;
    for (const auto& [ends, pairs] : tree.edges) {
      std::vector<bool> left(alive[ends[0]].size());
      std::vector<bool> right(alive[ends[1]].size());
      for (size_t cell = 0; cell < pairs.size(); cell += 2) {
        if (alive[ends[0]][pairs[cell]] && alive[ends[1]][pairs[cell + 1]])
          left[pairs[cell]] = right[pairs[cell + 1]] = true;
      }
      if (std::ranges::count(left, true) == 0) return std::nullopt;
      alive[ends[0]] = left;
      alive[ends[1]] = right;
    }
  }
  size_t values = 0;
  for (size_t hidden = word.size(); hidden < alive.size(); ++hidden)
    values += static_cast<size_t>(std::ranges::count(alive[hidden], true));
  return values;
}

TEST(ConstraintTree, AcceptsTheWordsOfItsDiagram) {
  std::array<int, 2> verdicts{};
  for (uint64_t seed = 0; seed < seed_count(150); ++seed) {
    SCOPED_TRACE(seed);
    const ScopedParameters merging(seed % 3 == 0 ? "tree_max_merged_values=0,tree_max_link_growth=0"
                                                 : "tree_max_merged_values=64");
    Random random(seed);
    const Diagram diagram = random_diagram(random, seed % 2 == 0);
    if (diagram.layers.empty()) continue;
    const ConstraintTree tree = tree_of(diagram);
    EXPECT_EQ(tree.edges.size() + 1, diagram.layers.size() + tree.hidden_sizes.size());
    for (int round = 0; round < 20; ++round) {
      Indices word(diagram.layers.size());
      std::ranges::generate(word, [&] { return random.below(kLabels); });
      const std::optional<size_t> left = hidden_values_left(tree, word);
      ASSERT_EQ(left.has_value(), has_path(diagram, word));
      EXPECT_TRUE(!left || !diagram.is_deterministic() || *left == tree.hidden_sizes.size());
      ++verdicts[left ? 1 : 0];
    }
  }
  EXPECT_GT(std::ranges::min(verdicts), 500);
}

TEST(ConstraintTree, StaysLinearThroughAHub) {
  constexpr Index kWidth = 500;
  Diagram diagram{std::vector<std::vector<Diagram::Arc>>(4)};
  for (Index each = 0; each < kWidth; ++each) {
    diagram.layers[0].insert(diagram.layers[0].end(), {{0, each, each}, {0, kWidth + each, kWidth + each}});
    diagram.layers[1].push_back({each, each, 0});
    diagram.layers[2].push_back({0, each, each});
    diagram.layers[3].push_back({each, each, 0});
  }
  for (Index each = 0; each < kWidth; ++each) {
    diagram.layers[1].push_back({kWidth + each, 0, 1 + each});
    diagram.layers[2].push_back({1 + each, 0, each});
  }
  const ConstraintTree tree = tree_of(diagram);
  for (const ConstraintTree::Edge& edge : tree.edges) EXPECT_LE(edge.pairs.size(), 8 * kWidth);
}

/// The words of 12 bits with that many ones.
std::string table_of_ones(const std::string& scope, int ones) {
  std::string tuples;
  for (unsigned word = 0; word < 1U << 12; ++word) {
    if (std::popcount(word) != ones) continue;
    for (int place = 0; place < 12; ++place)
      tuples += (place == 0 ? "(" : ",") + std::to_string(word >> place & 1);
    tuples += ")";
  }
  return extension(scope, tuples);
}

TEST(ConstraintTree, ReplacesATableThatCompressesWell) {
  const ScopedParameters small("compress_min_rows=100,compress_cells_per_arc=20");
  const std::string text = xcsp("<array id='x' size='[23]'>0 1</array>",
                                table_of_ones("x[0..11]", 3) + table_of_ones("x[11..22]", 1));
  const CompileOptions options{.walking = Walking::kNever};
  const Unit unit = run_passes(Bytes::copy_of(text), options);
  const std::vector<Scope>& scopes = std::get<BinaryCsp>(unit.ir).source_scopes;
  EXPECT_EQ(std::ranges::count(scopes, 12U, &Scope::size), 1);
  const Solutions solutions = enumerate(load(text, options));
  EXPECT_EQ(solutions.size(), 55U + 165 * 11);
  EXPECT_EQ(solutions, brute_force(parse(text)));
}

TEST(ConstraintTree, IsNotDeterminedIfAVariableOfItsTableIsNot) {
  const ScopedParameters small("compress_min_rows=100,compress_cells_per_arc=20");
  Unit unit{.instance = parse(xcsp("<array id='x' size='[12]'>0 1</array>", table_of_ones("x[]", 3))),
            .ir = std::monostate()};
  passes::normalize(unit, {});
  unit.instance.variables[0].determined = false;
  passes::compress(unit, {});
  ASSERT_GT(unit.instance.variables.size(), 12U);
  EXPECT_FALSE(unit.instance.variables.back().determined);
}

}  // namespace
}  // namespace becc::test
