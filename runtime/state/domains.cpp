#include "runtime/state/domains.hpp"

#include <algorithm>
#include <utility>

namespace becc::rt {

Domains::Domains(std::span<const uint32_t> sizes, const Kernels& kernels, Node first_bound,
                 std::span<const format::Interval> ranges)
    : kernels_(kernels),
      words_((sizes.size() / kBlockWords + 1) * kBlockWords),
      first_bound_(first_bound),
      bound_count_(2 * static_cast<uint32_t>(ranges.size())) {
  for (Node node = 0; node < sizes.size(); ++node) {
    const uint32_t size = sizes[node];
    const uint32_t words = words_for(size);
    const uint32_t summary_words = (words / kBlockWords + kWordBits - 1) / kWordBits;
    largest_size_ = std::max(largest_size_, size);
    nodes_.push_back({{nullptr, nullptr, summary_words},
                      size,
                      kNone,
                      words > 1 ? static_cast<uint32_t>(words_.size()) : node,
                      words,
                      size});
    if (words == 1) words_[node] = full_word(size, 0);
    for (uint32_t word = 0; words > 1 && word < words; ++word) words_.push_back(full_word(size, word));
    for (uint32_t word = 0; word < summary_words; ++word)
      summaries_.push_back(full_word(words / kBlockWords, word));
  }
  for (Node node = first_bound; const auto [low, high] : ranges) {
    words_[node++] = static_cast<Word>(low);
    words_[node++] = static_cast<Word>(-high);
  }
  words_.push_back(~Word{0});
  Word* summary = summaries_.data();
  for (NodeState& state : nodes_) {
    state.blocks.words = &words_[state.first_word];
    state.blocks.summary = std::exchange(summary, summary + state.blocks.summary_words);
  }
  grow_saved();
}

uint32_t Domains::nth_value(Node node, uint32_t rank) const {
  const Word* const all = words(node);
  uint32_t index = 0;
  for (; rank >= count(all[index]); ++index) rank -= count(all[index]);
  Word word = all[index];
  for (; rank > 0; --rank) word &= word - 1;
  return index * kWordBits + lowest(word);
}

uint32_t Domains::first_multiword_value(Node multiword) const {
  const BlockSet& set = blocks(multiword);
  uint32_t group = 0;
  while (set.summary[group] == 0) ++group;
  uint32_t index = (group * kWordBits + lowest(set.summary[group])) * kBlockWords;
  while (set.words[index] == 0) ++index;
  return index * kWordBits + lowest(set.words[index]);
}

uint32_t Domains::last_multiword_value(Node multiword) const {
  const BlockSet& set = blocks(multiword);
  uint32_t group = set.summary_words - 1;
  while (set.summary[group] == 0) --group;
  uint32_t index = (group * kWordBits + highest(set.summary[group]) + 1) * kBlockWords - 1;
  while (set.words[index] == 0) --index;
  return index * kWordBits + highest(set.words[index]);
}

template <class Dropped>
void Domains::drop_in_block(Node multiword, uint32_t block, Filtered& change, const Dropped& dropped) {
  const BlockSet& set = blocks(multiword);
  const SavedBlocks saved = saved_from(saved_count_ + change.saved_blocks);
  Word* const words = set.words + size_t{block} * kBlockWords;
  std::copy_n(words, kBlockWords, saved.words);
  *saved.indices = block;
  uint32_t removed = 0;
  Word left = 0;
  for (uint32_t word = 0; word < kBlockWords; ++word) {
    const Word gone = words[word] & dropped(block * kBlockWords + word);
    removed += count(gone);
    left |= words[word] ^= gone;
  }
  if (left == 0) set.summary[block / kWordBits] &= ~bit(block);
  change.removed_values += removed;
  change.saved_blocks += removed > 0 ? 1 : 0;
}

bool Domains::keep_multiword_between(Node multiword, uint32_t first, uint32_t end, Reason reason) {
  Filtered change{0, 0};
  for_each_bit({blocks(multiword).summary, blocks(multiword).summary_words}, [&](uint32_t block) {
    if (first > block * kBlockBits || end / kBlockBits <= block)
      drop_in_block(multiword, block, change,
                    [&](uint32_t index) { return full_word(first, index) | ~full_word(end, index); });
  });
  return commit(multiword, change, reason);
}

bool Domains::remove_multiword(Node multiword, uint32_t value, Reason reason) {
  Filtered change{0, 0};
  drop_in_block(multiword, value / kBlockBits, change,
                [&](uint32_t index) { return index == value / kWordBits ? bit(value) : 0; });
  return commit(multiword, change, reason);
}

bool Domains::keep(Node node, ScratchSet& values, Reason reason) {
  const Word only_row = 1;
  const bool alive = is_multiword(node) ? keep_union(node, {values.words(), &only_row, 0, 1}, reason)
                                        : keep(node, values.words()[0], reason);
  values.clear();
  return alive;
}

bool Domains::drop(Node node, ScratchSet& values, Reason reason) {
  if (!is_multiword(node)) {
    const Word dropped = values.words()[0];
    values.clear();
    return keep(node, ~dropped, reason);
  }
  Filtered change{0, 0};
  values.drain_blocks([&](uint32_t block) {
    drop_in_block(node, block, change, [&](uint32_t index) { return values.words()[index]; });
  });
  return commit(node, change, reason);
}

Word Domains::saved_word(const Event& event, uint32_t index) const {
  if (event.saved_blocks == 0) return event.before;
  const uint32_t* const first = &saved_indices_[event.before];
  const uint32_t* const last = first + event.saved_blocks;
  const uint32_t* const found = std::lower_bound(first, last, index / kBlockWords);
  if (found == last || *found != index / kBlockWords) return 0;
  return saved_words_[static_cast<size_t>(found - saved_indices_.data()) * kBlockWords + index % kBlockWords];
}

Word Domains::word_before(Node node, uint32_t index, uint32_t event) const {
  Word word = words(node)[index];
  for (uint32_t at = last_event(node); at != kNone && at >= event; at = events_[at].previous)
    word |= saved_word(events_[at], index);
  return word;
}

void Domains::collect_lost(Node node, uint32_t since, ScratchSet& lost) const {
  const Word* const now = words(node);
  for (uint32_t index = last_event(node); index != kNone && index >= since; index = events_[index].previous) {
    for_each_saved_word(events_[index], [&](uint32_t word, Word before) {
      if (before != now[word]) lost.insert_word(word, before & ~now[word]);
    });
  }
}

void Domains::grow_events() {
  constexpr uint32_t kMaxEvents = UINT32_MAX / 2;  // their numbers must stay below kNone
  if (event_capacity_ >= kMaxEvents) throw std::bad_alloc();
  event_capacity_ += event_capacity_ / 2 + kBlockBits;
  events_.resize(event_capacity_);
}

void Domains::grow_saved() {
  max_saved_ = saved_count_ + saved_count_ / 2 + kWordBits;
  // One block more than a domain has, as the kernels store a block before they know whether it changed.
  saved_indices_.resize(max_saved_ + words_for(largest_size_) / kBlockWords + 1);
  saved_words_.resize(saved_indices_.size() * kBlockWords);
}

void Domains::backtrack(uint32_t level) {
  const uint32_t kept = end_of_level(level);
  for (uint32_t index = event_count_; index-- > kept;) {
    const Event& event = events_[index];
    nodes_[event.node].size = event.size_before;
    nodes_[event.node].last_event = event.previous;
    if (event.saved_blocks == 0) {
      words_[event.node] = event.before;
    } else {
      saved_count_ = event.before;
      kernels_.restore(blocks(event.node), saved_from(event.before), event.saved_blocks);
    }
  }
  event_count_ = kept;
  level_starts_.resize(level_ = level);
}

}  // namespace becc::rt
