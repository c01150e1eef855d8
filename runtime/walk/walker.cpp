#include "runtime/walk/walker.hpp"

#include <algorithm>
#include <cstring>
#include <map>
#include "runtime/parameters/parameters.hpp"

namespace becc::rt {

Walker::Tree::Tree(const Image& file, const Domains& domains) : image(file), walk(domains.kernels().walk) {
  for (Node node = 0; node < image.walk.size(); ++node) values.push_back(domains.word(node));
  for (uint64_t parts = 1; parts < params.walk_parts && part_depth + 1 < values.size();)
    parts *= domains.size(image.walk[part_depth++]);
}

Walker::Walker(Tree& tree) : image_(tree.image), tree_(tree), ticket_(tree.next_ticket++) {
  const uint32_t mask_bytes = image_.mask_bytes();
  scratch_.resize(size_t{lay_out()} * mask_bytes / sizeof(Word) + 1);
  for (Node node = 0; node < variables(); ++node)
    std::memcpy(reinterpret_cast<std::byte*>(scratch_.data()) + size_t{node} * mask_bytes, &tree.values[node],
                mask_bytes);
  state_ = {image_.masks.data(), scratch_.data(), mask_bytes,
            levels_.data(),      targets_.data(), cursors_.data()};
}

uint32_t Walker::lay_out() {
  using format::TrieLevel;
  std::vector<uint32_t> depths(variables());
  for (uint32_t depth = 0; depth < variables(); ++depth) depths[image_.walk[depth]] = depth;
  std::vector<std::map<uint32_t, std::vector<size_t>>> by_target(variables());  // per variable: trie levels
  for (size_t number = 0; const TrieLevel& level : image_.trie_levels)
    by_target[level.variable][depths[level.next]].push_back(number++);
  std::vector<WalkSource> sources;
  sources.reserve(variables());
  for (Node node = 0; node < variables(); ++node) sources.push_back({node, variables()});
  const uint32_t group = 8 * image_.mask_bytes();
  uint32_t masks = (variables() + group - 1) / group * group;
  std::vector<std::pair<uint32_t, uint32_t>> placed(image_.trie_levels.size());  // cursor and depth
  cursors_.emplace_back();
  const auto open_level = [&](WalkSource source, uint32_t size) {
    levels_.push_back(
        {source, size, static_cast<uint32_t>(cursors_.size()), static_cast<uint32_t>(targets_.size())});
  };
  for (uint32_t depth = 0; depth < variables(); ++depth) {
    const Node variable = image_.walk[depth];
    open_level(sources[variable], image_.node_sizes[variable]);
    // Those that are due soonest have met the most tables, and are the likeliest to lose their last value.
    for (const auto& [next_depth, numbers] : by_target[variable]) {
      const Node next = image_.walk[next_depth];
      for (const size_t number : numbers) {
        const TrieLevel& level = image_.trie_levels[number];
        const auto [parent, parent_depth] =
            level.first_child == TrieLevel::kRoot ? std::pair(0U, variables()) : placed[number - 1];
        placed[number] = {cursors_.size(), depth};
        cursors_.push_back(
            {level.first_child < TrieLevel::kByPlace ? &image_.children[level.first_child] : nullptr,
             level.first_mask, parent, parent_depth, 0});
      }
      targets_.push_back({sources[next], masks, static_cast<uint32_t>(cursors_.size())});
      sources[next] = {masks, depth};
      masks += group;
    }
  }
  open_level({}, 0);
  return masks;
}

void Walker::step_back() {
  --state_.depth;
  state_.has_entered = true;
}

WalkEnd Walker::advance(uint64_t reads) {
  const uint64_t limit = state_.reads + reads;
  if (is_at_a_solution_) step_back();
  while (true) {
    const WalkEnd end = is_in_a_part_ ? tree_.walk(state_, tree_.part_depth, variables(), limit)
                                      : tree_.walk(state_, 0, tree_.part_depth, limit);
    is_at_a_solution_ = is_in_a_part_ && end == WalkEnd::kReached;
    if (end == WalkEnd::kPaused || is_at_a_solution_ || (end == WalkEnd::kExhausted && !is_in_a_part_))
      return end;
    if (is_in_a_part_) ticket_ = tree_.next_ticket++;
    is_in_a_part_ = !is_in_a_part_ && parts_met_++ == ticket_;
    if (is_in_a_part_) continue;
    if (tree_.part_depth == 0) return WalkEnd::kExhausted;
    step_back();
  }
}

Decisions Walker::solution() const {
  Decisions decisions;
  for (uint32_t depth = 0; depth < variables(); ++depth) {
    if (image_.walk[depth] < image_.meta.originals)
      decisions.push_back({image_.walk[depth], levels_[depth].value, false});
  }
  return decisions;
}

double Walker::progress() const {
  double behind = 0;
  double weight = 1;
  for (const WalkLevel& level : std::span(levels_).first(state_.depth)) {
    weight /= count(level.tried);
    behind += weight * (count(level.tried) - count(level.left) - 1);
  }
  return behind;
}

}  // namespace becc::rt
