// The work lists of propagators.
#pragma once

#include <vector>

#include "runtime/parameters/parameters.hpp"
#include "runtime/state/domains.hpp"

namespace becc::rt {

/// Nodes that wait for their neighbours to be revised, first in, first out.
class NodeQueue {
 public:
  struct Entry {
    Node node;
    uint32_t since;  // the node's first event that its neighbours have not seen, or kNone at the start
    Reason cause;    // the one edge behind all those events, which needs no revision back; else kDecided
  };

  explicit NodeQueue(size_t nodes)
      : ring_(std::bit_ceil(nodes + 1)),
        slot_of_(nodes, kNone),
        mask_(static_cast<uint32_t>(ring_.size() - 1)) {}

  [[nodiscard]] bool empty() const { return head_ == tail_; }
  void push(const Entry& entry) {
    uint32_t& slot = slot_of_[entry.node];
    if (slot == kNone) {
      ring_[slot = tail_] = entry;
      tail_ = (tail_ + 1) & mask_;
    } else if (ring_[slot].cause != entry.cause) {
      ring_[slot].cause = kDecided;
    }
  }
  Entry pop() {
    const Entry entry = ring_[head_];
    head_ = (head_ + 1) & mask_;
    slot_of_[entry.node] = kNone;
    return entry;
  }
  /// The one with the fewest values among the first few: it is the likeliest to fail, and the cheapest.
  Entry pop_smallest(const Domains& domains) {
    uint32_t window = params.table_queue_window;
    uint32_t best = head_;
    uint32_t least = domains.size(ring_[head_].node);
    for (uint32_t slot = (head_ + 1) & mask_; slot != tail_ && --window > 0; slot = (slot + 1) & mask_) {
      const uint32_t size = domains.size(ring_[slot].node);
      best = size < least ? slot : best;
      least = std::min(least, size);
    }
    std::swap(ring_[head_], ring_[best]);
    slot_of_[ring_[best].node] = best;
    return pop();
  }
  void clear() {
    while (!empty()) pop();
  }

 private:
  std::vector<Entry> ring_;
  std::vector<uint32_t> slot_of_;
  uint32_t mask_;
  uint32_t head_ = 0;
  uint32_t tail_ = 0;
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
