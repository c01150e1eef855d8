// The counter's parts, each against a plain reference.
#include <gtest/gtest.h>

#include "runtime/counting/cache.hpp"
#include "runtime/counting/decomposition.hpp"
#include "tests/support/random_instances.hpp"
#include "tests/support/support.hpp"

namespace becc::test {
namespace {

using Adjacency = std::vector<std::set<rt::Node>>;

size_t plain_min_fill_width(Adjacency graph) {
  size_t width = 0;
  std::set<rt::Node> left;
  for (rt::Node vertex = 0; vertex < graph.size(); ++vertex) {
    if (!graph[vertex].empty()) left.insert(vertex);
  }
  const auto rank = [&](rt::Node vertex) {
    size_t missing = 0;
    for (const rt::Node a : graph[vertex]) {
      for (const rt::Node b : graph[vertex]) missing += a < b && !graph[a].contains(b) ? 1 : 0;
    }
    return std::tuple(missing, graph[vertex].size(), vertex);
  };
  while (!left.empty()) {
    const rt::Node vertex = std::ranges::min(left, {}, rank);
    width = std::max(width, graph[vertex].size() + 1);
    for (const rt::Node neighbour : graph[vertex]) {
      graph[neighbour].insert(graph[vertex].begin(), graph[vertex].end());
      graph[neighbour].erase(neighbour);
      graph[neighbour].erase(vertex);
    }
    left.erase(vertex);
  }
  return width;
}

TEST(Decomposition, HasTheWidthOfPlainMinFill) {
  for (uint64_t seed = 0; seed < seed_count(40); ++seed) {
    Random random(seed);
    Adjacency graph(30);
    rt::Decomposition decomposition(graph.size());
    for (int edge = random.between(10, 90); edge > 0; --edge) {
      const std::vector<int> ends = random.sample(30, 2);
      const std::array scope{static_cast<rt::Node>(ends[0]), static_cast<rt::Node>(ends[1])};
      graph[scope[0]].insert(scope[1]);
      graph[scope[1]].insert(scope[0]);
      decomposition.add_scope(scope);
    }
    decomposition.eliminate(UINT64_MAX);
    ASSERT_EQ(decomposition.width(), plain_min_fill_width(graph)) << seed;
  }
}

TEST(Decomposition, APathIsEnteredAtItsMiddle) {
  rt::Decomposition decomposition(101);
  for (rt::Node vertex = 0; vertex < 100; ++vertex) decomposition.add_scope(std::array{vertex, vertex + 1});
  decomposition.eliminate(UINT64_MAX);
  const std::vector<uint32_t> depths = decomposition.depths();
  EXPECT_EQ(depths[50], 0U);
  EXPECT_LE(std::ranges::max(depths), 50U);
}

TEST(ComponentCache, KeepsToItsLimitAndForgetsExactlyTheNewest) {
  constexpr uint64_t kLimit = 20'000;
  rt::ComponentCache cache(kLimit);
  const auto print_of = [](uint64_t number) { return rt::Fingerprint{number * 7, number}; };
  for (uint32_t number = 0; number < 5000; ++number) {
    cache.add(print_of(number), rt::Integer(number) << number % 500, number);
    ASSERT_LE(cache.bytes(), kLimit);
  }
  cache.erase_since(4990);
  EXPECT_EQ(cache.find(print_of(0)), nullptr);
  for (uint32_t number = 4980; number < 5000; ++number) {
    const rt::ComponentCache::Entry* const entry = cache.find(print_of(number));
    ASSERT_EQ(entry != nullptr, number < 4990);
    EXPECT_TRUE(entry == nullptr || entry->count == rt::Integer(number) << number % 500);
  }
}

}  // namespace
}  // namespace becc::test
