#include <algorithm>

#include "runtime/file/image.hpp"

namespace becc::rt {
namespace {

using format::TrieLevel;

std::vector<uint32_t> depths_of(const Image& image) {
  std::vector<uint32_t> depths(image.variable_nodes(), kNone);
  require(image.has_only_tables() && image.bounds_variables.empty() && image.walk.size() == depths.size(),
          "a walk over all variables");
  for (uint32_t depth = 0; const Node node : image.walk) {
    require(node < depths.size() && depths[node] == kNone && image.node_sizes[node] <= kWordBits,
            "a walk over all variables, of one word each");
    depths[node] = depth++;
  }
  return depths;
}

}  // namespace

void validate_walk(const Image& image) {
  if (image.walk.empty()) return;
  require(std::max(image.trie_levels.size(), image.walk.size()) <= format::kMaxTrieLevels,
          "fewer trie levels");
  const std::vector<uint32_t> depths = depths_of(image);
  const size_t masks = std::min<size_t>(image.masks.size() / image.mask_bytes(), kNone);
  uint64_t children = 0;
  uint64_t places = 0;  // of the level before
  Node expected = kNone;
  for (const TrieLevel& level : image.trie_levels) {
    require(level.variable < depths.size() && level.next < depths.size() &&
                depths[level.variable] < depths[level.next],
            "tries in the order of the walk");
    require(level.first_child == TrieLevel::kRoot || level.variable == expected,
            "trie levels that follow on");
    if (level.first_child >= TrieLevel::kByPlace) {
      require(level.nodes == (level.first_child == TrieLevel::kRoot ? 1 : places),
              "a trie node for each place");
    } else {
      require(level.first_child == children && (children += places) <= image.children.size(),
              "a child for each place");
      uint32_t highest_child = 0;
      for (const uint32_t child : image.children.subspan(level.first_child, places))
        highest_child = std::max(highest_child, child);
      require(highest_child < level.nodes, "children within their level");
    }
    places = uint64_t{level.nodes} * image.node_sizes[level.variable];
    require(level.first_mask + places + format::kMaskPadding <= masks, "a mask for each place");
    expected = level.next;
  }
}

}  // namespace becc::rt
