#pragma once

#include "runtime/file/network.hpp"

namespace becc::rt {

/// The arcs between factors, in the order of the paper's Algorithm 4: component by component, up the trees,
/// round the core, and down the trees again. An arc's rank is its position in that order.
class LinkSchedule {
 public:
  explicit LinkSchedule(const Network& network);

  [[nodiscard]] std::span<const Arc> arcs() const { return arcs_; }
  [[nodiscard]] std::span<const uint32_t> ranks_from(Node factor) const { return ranks_[factor]; }

 private:
  std::vector<Arc> arcs_;
  Runs<uint32_t> ranks_;
};

/// A set of ranks that gives up the lowest first.
class RankQueue {
 public:
  explicit RankQueue(size_t ranks) : words_(ranks / kWordBits + 1), summary_(words_.size() / kWordBits + 1) {}

  [[nodiscard]] bool empty() const { return size_ == 0; }
  /// The rank must not be in the set.
  void push(uint32_t rank) {
    words_[rank / kWordBits] |= bit(rank);
    summary_[rank / kWordBits / kWordBits] |= bit(rank / kWordBits);
    ++size_;
  }
  uint32_t pop() {
    uint32_t group = 0;
    while (summary_[group] == 0) ++group;
    const uint32_t index = group * kWordBits + lowest(summary_[group]);
    const uint32_t rank = index * kWordBits + lowest(words_[index]);
    words_[index] &= words_[index] - 1;
    summary_[group] &= words_[index] == 0 ? ~bit(index) : ~Word{0};
    --size_;
    return rank;
  }

 private:
  std::vector<Word> words_;
  std::vector<Word> summary_;  // a bit for each word that is not zero
  uint32_t size_ = 0;
};

}  // namespace becc::rt
