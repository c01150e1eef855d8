#include "runtime/primitives/theta_tree.hpp"

#include <gtest/gtest.h>

#include "tests/support/random_instances.hpp"

namespace becc::test {
namespace {

struct TreeLeaf {
  enum State { kAbsent, kInTheta, kGray };
  int64_t start;
  int64_t length;
  State state;
};

/// Of theta and the leaf `gray`, from the leaf `first` on.
int64_t end_from(const std::vector<TreeLeaf>& leaves, size_t first, size_t gray) {
  const auto counts = [&](size_t leaf) { return leaves[leaf].state == TreeLeaf::kInTheta || leaf == gray; };
  int64_t end = counts(first) ? leaves[first].start : rt::ThetaTree::kNever;
  for (size_t leaf = first; leaf < leaves.size(); ++leaf) end += counts(leaf) ? leaves[leaf].length : 0;
  return end;
}

int64_t plain_end(const std::vector<TreeLeaf>& leaves, size_t gray) {
  int64_t end = 0;
  for (size_t first = 0; first < leaves.size(); ++first) end = std::max(end, end_from(leaves, first, gray));
  return end;
}

TEST(ThetaTree, GivesTheEndsAndCausesOfAPlainScan) {
  int gray_causes = 0;
  for (uint64_t seed = 0; seed < 60; ++seed) {
    Random random(seed);
    std::vector<TreeLeaf> leaves(1 + seed % 11);
    for (int64_t start = 0; TreeLeaf & leaf : leaves)
      leaf = {start += random.below(4), 1 + random.below(5), TreeLeaf::kInTheta};
    rt::ThetaTree tree;
    tree.fill(leaves.size(), [&](size_t leaf) { return std::pair(leaves[leaf].start, leaves[leaf].length); });
    for (int step = 0; step < 30; ++step) {
      const size_t leaf = random.below(leaves.size());
      TreeLeaf::State& state = leaves[leaf].state;
      if (state == TreeLeaf::kAbsent) continue;
      state = state == TreeLeaf::kGray ? TreeLeaf::kAbsent : TreeLeaf::kGray;
      if (state == TreeLeaf::kAbsent) tree.remove(leaf);
      if (state == TreeLeaf::kGray) tree.make_gray(leaf);

      const int64_t end = plain_end(leaves, SIZE_MAX);
      int64_t gray_end = end;
      for (size_t gray = 0; gray < leaves.size(); ++gray)
        gray_end = std::max(gray_end, leaves[gray].state == TreeLeaf::kGray ? plain_end(leaves, gray) : 0);
      ASSERT_EQ(std::max<int64_t>(tree.end(), 0), end);
      ASSERT_EQ(std::max<int64_t>(tree.gray_end(), 0), gray_end);
      ASSERT_TRUE(end == 0 || end_from(leaves, tree.critical_leaf(), SIZE_MAX) == end);
      if (gray_end == end) continue;
      const auto [gray, critical] = tree.gray_cause();
      ASSERT_EQ(leaves[gray].state, TreeLeaf::kGray);
      ASSERT_EQ(end_from(leaves, critical, gray), gray_end);
      ++gray_causes;
    }
  }
  EXPECT_GT(gray_causes, 200);
}

}  // namespace
}  // namespace becc::test
