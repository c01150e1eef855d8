// The state of a search: the domains, and the list of events that changed them.
#pragma once

#include <span>
#include <vector>

#include "runtime/file/format.hpp"
#include "runtime/kernels/bits.hpp"
#include "runtime/kernels/kernels.hpp"
#include "runtime/state/scratch_set.hpp"
#include "runtime/state/trail.hpp"

namespace becc::rt {

/// Why values were removed: an edge's index, `kByPrimitive` or `kByClause` plus one of theirs, or `kDecided`.
using Reason = uint32_t;
constexpr Reason kByPrimitive = Reason{1} << 30;
constexpr Reason kByClause = Reason{1} << 31;
constexpr Reason kDecided = kNone;
constexpr bool is_by_primitive(Reason reason) { return reason >= kByPrimitive && reason < kByClause; }

/// From the lower bound of a bounds variable x to that of -x, and back.
constexpr Node other_bound(Node bound) { return bound ^ 1; }

/// One change of one domain. The list of events is the trail, the propagators' inbox, the source of
/// their deltas and the implication graph of conflict analysis.
struct Event {
  Node node;
  Reason reason;
  uint32_t previous;  // the node's event before this one, or kNone
  uint32_t size_before;
  uint32_t level;
  uint32_t saved_blocks;  // 0 for a one-word node
  uint64_t before;        // one-word or bound: the old word; multiword: the position of the first saved block
};

/// The reversible domains of all nodes. A one-word node has at most 64 values, in the word whose index is the
/// node itself; a multiword one is a sparse bit set of blocks. A bounds variable is two nodes, whose words
/// are the lower bounds of x and of -x. Every change returns false if it empties the domain, and is recorded
/// even then.
class Domains {
 public:
  Domains(std::span<const uint32_t> sizes, const Kernels& kernels, Node first_bound = 0,
          std::span<const format::Interval> ranges = {});
  Domains(const Domains&) = delete;
  Domains& operator=(const Domains&) = delete;

  [[nodiscard]] const Kernels& kernels() const { return kernels_; }
  [[nodiscard]] uint32_t largest_size() const { return largest_size_; }
  [[nodiscard]] uint32_t size(Node node) const { return nodes_[node].size; }
  [[nodiscard]] uint32_t full_size(Node node) const { return nodes_[node].full_size; }
  [[nodiscard]] bool is_multiword(Node node) const { return nodes_[node].first_word != node; }
  [[nodiscard]] uint32_t first_word(Node node) const { return nodes_[node].first_word; }
  [[nodiscard]] uint32_t word_count(Node node) const { return nodes_[node].word_count; }
  [[nodiscard]] const Word* words(Node node) const { return nodes_[node].blocks.words; }
  /// All nodes' words, then one that is always full.
  [[nodiscard]] std::span<const Word> all_words() const { return words_; }
  [[nodiscard]] Word word(uint32_t index) const { return words_[index]; }
  [[nodiscard]] bool contains(Node node, uint32_t value) const { return test(words(node), value); }
  [[nodiscard]] uint32_t first_value(Node node) const {
    return is_multiword(node) ? first_multiword_value(node) : lowest(words_[node]);
  }
  [[nodiscard]] uint32_t last_value(Node node) const {
    return is_multiword(node) ? last_multiword_value(node) : highest(words_[node]);
  }
  [[nodiscard]] uint32_t nth_value(Node node, uint32_t rank) const;

  [[nodiscard]] bool is_bound(Node node) const { return node - first_bound_ < bound_count_; }
  /// The node itself, except that a bounds variable goes by its lower bound.
  [[nodiscard]] Node variable_of(Node node) const { return is_bound(node) ? node & ~1U : node; }
  [[nodiscard]] int64_t lower(Node bound) const { return static_cast<int64_t>(words_[bound]); }
  [[nodiscard]] int64_t upper(Node bound) const { return -lower(other_bound(bound)); }
  [[nodiscard]] int64_t lower_before(Node bound, uint32_t event) const {
    Word word = words_[bound];
    for (uint32_t at = last_event(bound); at != kNone && at >= event; at = events_[at].previous)
      word = events_[at].before;
    return static_cast<int64_t>(word);
  }
  /// How many values a node of either kind has.
  [[nodiscard]] uint64_t width(Node node) const {
    return is_bound(node) ? static_cast<uint64_t>(upper(node) - lower(node)) + 1 : size(node);
  }

  [[nodiscard]] const BlockSet& blocks(Node multiword) const { return nodes_[multiword].blocks; }
  /// Calls `visit(index, word)` for each word of the node that is not zero.
  template <class Visit>
  void for_each_word(Node node, const Visit& visit) const;
  template <class Visit>
  void for_each_value(Node node, const Visit& visit) const {
    for_each_word(node, [&](uint32_t index, Word word) { for_each_bit(word, index * kWordBits, visit); });
  }

  /// `values` must be a proper subset of the one-word node's domain.
  bool shrink(Node one_word, Word values, Reason reason) {
    record(one_word, reason, count(values), 0, words_[one_word]);
    words_[one_word] = values;
    return values != 0;
  }
  bool keep(Node one_word, Word values, Reason reason) {
    return (words_[one_word] & ~values) == 0 || shrink(one_word, words_[one_word] & values, reason);
  }
  bool keep_union(Node multiword, const RowSelection& rows, Reason reason) {
    return commit(multiword, kernels_.keep_union(blocks(multiword), rows, saved_from(saved_count_)), reason);
  }
  bool drop_union(Node multiword, const RowSelection& rows, Reason reason) {
    return commit(multiword, kernels_.drop_union(blocks(multiword), rows, saved_from(saved_count_)), reason);
  }
  bool set_lower(Node bound, int64_t value, Reason reason) {
    if (value <= lower(bound)) return true;
    record(bound, reason, 1, 0, words_[bound]);
    words_[bound] = static_cast<Word>(value);
    return value <= upper(bound);
  }
  /// Keeps the indices from `first` up to, but not including, `end`.
  bool keep_between(Node node, uint32_t first, uint32_t end, Reason reason) {
    return is_multiword(node) ? keep_multiword_between(node, first, end, reason)
                              : keep(node, full_word(end, 0) & ~full_word(first, 0), reason);
  }
  bool remove(Node node, uint32_t value, Reason reason) {
    return is_multiword(node) ? remove_multiword(node, value, reason) : keep(node, ~bit(value), reason);
  }
  /// These two take one-word and multiword nodes, and leave `values` empty.
  bool keep(Node node, ScratchSet& values, Reason reason);
  bool drop(Node node, ScratchSet& values, Reason reason);

  [[nodiscard]] uint32_t event_count() const { return event_count_; }
  [[nodiscard]] size_t saved_block_count() const { return saved_count_; }
  /// Those that a backtrack has undone can be read until the next change.
  [[nodiscard]] const Event& event(uint32_t index) const { return events_[index]; }
  [[nodiscard]] uint32_t last_event(Node node) const { return nodes_[node].last_event; }
  /// Calls `visit(index, word)` with the old contents of the words that the event may have changed.
  template <class Visit>
  void for_each_saved_word(const Event& event, const Visit& visit) const;
  /// The old contents of the node's word `index`, or 0 if the event left its block alone.
  [[nodiscard]] Word saved_word(const Event& event, uint32_t index) const;
  /// The node's word `index` as it was before that event.
  [[nodiscard]] Word word_before(Node node, uint32_t index, uint32_t event) const;
  /// Adds the values that a node has lost from its event `since` on.
  void collect_lost(Node node, uint32_t since, ScratchSet& lost) const;

  [[nodiscard]] uint32_t level() const { return level_; }
  /// How many events there were when that level ended.
  [[nodiscard]] uint32_t end_of_level(uint32_t level) const {
    return level < this->level() ? level_starts_[level] : event_count_;
  }
  void open_level() {
    level_starts_.push_back(event_count_);
    ++level_;
  }
  void backtrack(uint32_t level);

 private:
  struct NodeState {
    BlockSet blocks;  // its words, even if it is one-word
    uint32_t size;
    uint32_t last_event;
    uint32_t first_word;
    uint32_t word_count;
    uint32_t full_size;
  };

  void record(Node node, Reason reason, uint32_t size, uint32_t saved_blocks, uint64_t before) {
    if (event_count_ == event_capacity_) grow_events();
    NodeState& state = nodes_[node];
    events_[event_count_] = {node, reason, state.last_event, state.size, level_, saved_blocks, before};
    state.last_event = event_count_++;
    state.size = size;
  }
  SavedBlocks saved_from(size_t position) {
    return {&saved_words_[position * kBlockWords], &saved_indices_[position]};
  }
  [[nodiscard]] uint32_t first_multiword_value(Node multiword) const;
  [[nodiscard]] uint32_t last_multiword_value(Node multiword) const;
  bool keep_multiword_between(Node multiword, uint32_t first, uint32_t end, Reason reason);
  bool remove_multiword(Node multiword, uint32_t value, Reason reason);
  /// Removes `dropped(index)` from each word of the block, and adds what that changes to `change`.
  template <class Dropped>
  void drop_in_block(Node multiword, uint32_t block, Filtered& change, const Dropped& dropped);
  void grow_events();
  void grow_saved();
  bool commit(Node multiword, Filtered change, Reason reason) {
    if (change.removed_values == 0) return true;
    record(multiword, reason, size(multiword) - change.removed_values, change.saved_blocks, saved_count_);
    saved_count_ += change.saved_blocks;
    if (saved_count_ > max_saved_) grow_saved();
    return size(multiword) != 0;
  }

  Kernels kernels_;
  std::vector<NodeState> nodes_;
  AlignedWords words_;
  std::vector<Word> summaries_;
  uint32_t largest_size_ = 0;
  Node first_bound_;
  uint32_t bound_count_;

  Trail<Event> events_;
  uint32_t event_count_ = 0;
  uint32_t event_capacity_ = 0;
  uint32_t level_ = 0;
  AlignedWords saved_words_;
  std::vector<uint32_t> saved_indices_;
  size_t saved_count_ = 0;
  size_t max_saved_ = 0;  // up to here, there is room after it for any one domain
  std::vector<uint32_t> level_starts_;
};

template <class Visit>
void Domains::for_each_word(Node node, const Visit& visit) const {
  if (!is_multiword(node)) {
    if (words_[node] != 0) visit(0, words_[node]);
    return;
  }
  const NodeState& state = nodes_[node];
  for_each_bit({state.blocks.summary, state.blocks.summary_words}, [&](uint32_t block) {
    for (uint32_t index = block * kBlockWords; index < (block + 1) * kBlockWords; ++index) {
      if (const Word word = words_[state.first_word + index]; word != 0) visit(index, word);
    }
  });
}

template <class Visit>
void Domains::for_each_saved_word(const Event& event, const Visit& visit) const {
  if (event.saved_blocks == 0) visit(0, event.before);
  for (size_t entry = event.before; entry < event.before + event.saved_blocks; ++entry) {
    for (uint32_t word = 0; word < kBlockWords; ++word) {
      visit(saved_indices_[entry] * kBlockWords + word, saved_words_[entry * kBlockWords + word]);
    }
  }
}

}  // namespace becc::rt
