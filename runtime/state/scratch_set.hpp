// A reusable set of values for temporary results.
#pragma once

#include <algorithm>

#include "runtime/kernels/bits.hpp"

namespace becc::rt {

/// A set of values that costs time only for the blocks it touches. Whoever reads it leaves it empty.
class ScratchSet {
 public:
  explicit ScratchSet(uint32_t max_values)
      : words_(words_for(std::max(max_values, kBlockBits))),
        summary_(words_.size() / kBlockWords / kWordBits + 1) {}

  void insert(uint32_t value) { insert_word(value / kWordBits, bit(value)); }
  void insert_word(uint32_t index, Word values) {
    words_[index] |= values;
    summary_[index / kBlockWords / kWordBits] |= bit(index / kBlockWords);
    summary_end_ = std::max(summary_end_, index / kBlockWords / kWordBits + 1);
  }
  /// For many words in ascending order of their `index`: `values_of(item)` goes into each, and may be zero.
  template <class Item, class ValuesOf>
  void insert_words(std::span<const Item> items, const ValuesOf& values_of) {
    constexpr uint32_t kGroupWords = kBlockWords * kWordBits;
    for (auto item = items.begin(); item != items.end();) {
      const uint32_t group = item->index / kGroupWords;
      Word touched = 0;
      for (; item != items.end() && item->index / kGroupWords == group; ++item) {
        const Word values = values_of(*item);
        words_[item->index] |= values;
        touched |= static_cast<Word>(values != 0) << item->index / kBlockWords % kWordBits;
      }
      summary_[group] |= touched;
      summary_end_ = std::max(summary_end_, group + 1);
    }
  }
  [[nodiscard]] bool contains(uint32_t value) const { return test(words_.data(), value); }
  [[nodiscard]] const Word* words() const { return words_.data(); }

  /// Calls `visit(block)` for each touched block, ascending, and clears it.
  template <class Visit>
  void drain_blocks(const Visit& visit) {
    for (uint32_t group = 0; group < summary_end_; ++group) {
      for_each_bit(summary_[group], group * kWordBits, [&](uint32_t block) {
        visit(block);
        std::fill_n(&words_[size_t{block} * kBlockWords], kBlockWords, 0);
      });
      summary_[group] = 0;
    }
    summary_end_ = 0;
  }
  /// Calls `visit(index, word)` for each word that is not zero.
  template <class Visit>
  void drain_words(const Visit& visit) {
    drain_blocks([&](uint32_t block) {
      for (uint32_t index = block * kBlockWords; index < (block + 1) * kBlockWords; ++index) {
        if (words_[index] != 0) visit(index, words_[index]);
      }
    });
  }
  void clear() {
    drain_blocks([](uint32_t /*block*/) {});
  }

 private:
  AlignedWords words_;
  std::vector<Word> summary_;
  uint32_t summary_end_ = 0;
};

}  // namespace becc::rt
