// Chronological backtracking, and its record of finished subtrees.
#pragma once

#include <algorithm>

#include "runtime/search/engine.hpp"

namespace becc::rt {

/// The levels of a branch, from 1, whose decision is the opposite of one whose subtree is finished. A
/// backjump must not pass one, or that subtree would be visited again.
class Refutations {
 public:
  /// Replaces the last decision that is no refutation by its opposite. False if the whole tree is finished.
  bool refute_last_decision(Engine& engine) {
    size_t level = engine.branch().size();
    for (size_t next = levels_.size(); next > 0 && levels_[next - 1] == level; --next) --level;
    if (level <= engine.assumptions().size()) return false;
    const Decision last = engine.branch()[level - 1];
    engine.backtrack(level - 1);
    engine.decide(last.opposite());
    levels_.push_back(static_cast<uint32_t>(level));
    return true;
  }
  void backtrack(uint32_t level) {
    while (deepest() > level) levels_.pop_back();
  }

  [[nodiscard]] size_t count() const { return levels_.size(); }
  [[nodiscard]] uint32_t deepest() const { return levels_.empty() ? 0 : levels_.back(); }
  [[nodiscard]] bool contains(size_t level) const { return std::ranges::binary_search(levels_, level); }

  /// The share of the tree that they have finished, if all the values of a variable weigh the same.
  [[nodiscard]] double finished_share(const Engine& engine) const;
  /// A clause for each, with the decisions above it, by which a restart keeps them (Lecoutre, Saïs, Tabary
  /// and Vidal, IJCAI 2007).
  [[nodiscard]] std::vector<std::vector<Literal>> nogoods(const Engine& engine) const;

 private:
  std::vector<uint32_t> levels_;
};

}  // namespace becc::rt
