// A search over the file's tries, in the order that the compiler chose.
#pragma once

#include <atomic>

#include "runtime/file/image.hpp"
#include "runtime/state/decision.hpp"

namespace becc::rt {

/// Forward checking with no events, no trail and no choice to make: a table's state is one node of its trie.
/// It is a worst-case optimal join (Ngo, Ré and Rudra, 2013) that looks one column ahead.
class Walker {
 public:
  /// The walkers of one tree divide it between them.
  struct Tree {
    /// Keeps to the values that `domains` have now. The file must have a walk.
    Tree(const Image& file, const Domains& domains);

    const Image& image;
    decltype(Kernels::walk) walk;
    std::vector<Word> values;  // per variable
    uint32_t part_depth = 0;   // each node at this depth is a part
    std::atomic<uint64_t> next_ticket = 0;
  };

  explicit Walker(Tree& tree);
  Walker(const Walker&) = delete;
  Walker& operator=(const Walker&) = delete;

  /// For about that many reads of trie nodes, or up to the next solution.
  WalkEnd advance(uint64_t reads);
  /// After a solution: the value of each original variable.
  [[nodiscard]] Decisions solution() const;
  /// The share of the tree that lies behind it, if all the children of a node weigh the same.
  [[nodiscard]] double progress() const;
  [[nodiscard]] const WalkState& state() const { return state_; }

 private:
  [[nodiscard]] uint32_t variables() const { return static_cast<uint32_t>(image_.walk.size()); }
  /// Returns how many scratch masks it needs.
  uint32_t lay_out();
  void step_back();

  const Image& image_;
  Tree& tree_;
  std::vector<WalkLevel> levels_;
  std::vector<WalkTarget> targets_;
  std::vector<WalkCursor> cursors_;
  AlignedWords scratch_;
  WalkState state_{};
  uint64_t parts_met_ = 0;
  uint64_t ticket_;
  bool is_in_a_part_ = false;
  bool is_at_a_solution_ = false;
};

}  // namespace becc::rt
