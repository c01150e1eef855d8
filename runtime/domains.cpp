#include "runtime/domains.hpp"

#include <algorithm>

namespace becc::rt {

Domains::Domains(std::span<const uint32_t> sizes, const Kernels& kernels)
    : kernels_(kernels), words_((sizes.size() / kBlockWords + 1) * kBlockWords), events_(kBlockBits) {
  for (Node node = 0; node < sizes.size(); ++node) {
    const uint32_t size = sizes[node];
    largest_size_ = std::max(largest_size_, size);
    const bool wide = size > kWordBits;
    const NodeState state{size,
                          kNone,
                          wide ? static_cast<uint32_t>(words_.size()) : node,
                          words_for(size),
                          static_cast<uint32_t>(summaries_.size()),
                          size};
    nodes_.push_back(state);
    if (!wide) {
      words_[node] = full_word(size, 0);
      continue;
    }
    for (uint32_t word = 0; word < state.word_count; ++word) words_.push_back(full_word(size, word));
    for (uint32_t word = 0; word < summary_words(state); ++word) {
      summaries_.push_back(full_word(state.word_count / kBlockWords, word));
    }
  }
  words_.push_back(~Word{0});
}

uint32_t Domains::nth_value(Node node, uint32_t rank) const {
  const Word* const all = words(node);
  uint32_t index = 0;
  for (; rank >= count(all[index]); ++index) rank -= count(all[index]);
  Word word = all[index];
  for (; rank > 0; --rank) word &= word - 1;
  return index * kWordBits + lowest(word);
}

bool Domains::keep(Node node, ScratchSet& values, Reason reason) {
  const Word only_row = 1;
  const bool alive = is_wide(node) ? keep_union(node, {values.words(), &only_row, 0, 1}, reason)
                                   : keep(node, values.words()[0], reason);
  values.clear();
  return alive;
}

bool Domains::drop(Node node, ScratchSet& values, Reason reason) {
  if (!is_wide(node)) {
    const Word dropped = values.words()[0];
    values.clear();
    return keep(node, ~dropped, reason);
  }
  const BlockSet set = blocks(node);
  const SavedBlocks saved = room_for(node);
  Filtered change{0, 0};
  values.drain_blocks([&](uint32_t block) {
    Word* const words = set.words + size_t{block} * kBlockWords;
    const Word* const dropped = values.words() + size_t{block} * kBlockWords;
    std::copy_n(words, kBlockWords, saved.words + size_t{change.saved_blocks} * kBlockWords);
    saved.indices[change.saved_blocks] = block;
    uint32_t removed = 0;
    Word left = 0;
    for (uint32_t word = 0; word < kBlockWords; ++word) {
      removed += count(words[word] & dropped[word]);
      left |= words[word] &= ~dropped[word];
    }
    if (left == 0) set.summary[block / kWordBits] &= ~bit(block);
    change.removed_values += removed;
    change.saved_blocks += removed > 0 ? 1 : 0;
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

void Domains::collect_lost(Node node, uint32_t since, ScratchSet& lost) const {
  const Word* const now = words(node);
  for (uint32_t index = last_event(node); index != kNone && index >= since; index = events_[index].previous) {
    for_each_saved_word(events_[index], [&](uint32_t word, Word before) {
      if (before != now[word]) lost.insert_word(word, before & ~now[word]);
    });
  }
}

void Domains::grow_saved(size_t needed) {
  saved_indices_.resize(needed + needed / 2);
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
  level_starts_.resize(level);
}

}  // namespace becc::rt
