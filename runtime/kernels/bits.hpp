// Words as sets, and the arrays that hold them.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <new>
#include <span>
#include <vector>

#include "runtime/kernels/layout.hpp"

namespace becc::rt {

using Word = uint64_t;
/// A variable of the binary CSP.
using Node = uint32_t;

constexpr Word bit(uint32_t position) { return Word{1} << position % kWordBits; }
constexpr uint32_t lowest(Word word) { return static_cast<uint32_t>(std::countr_zero(word)); }
constexpr uint32_t highest(Word word) {
  return kWordBits - 1 - static_cast<uint32_t>(std::countl_zero(word));
}
constexpr uint32_t count(Word word) { return static_cast<uint32_t>(std::popcount(word)); }
constexpr bool test(const Word* words, uint32_t position) {
  return (words[position / kWordBits] & bit(position)) != 0;
}

/// Word `index` of the set {0, ..., size - 1}.
constexpr Word full_word(uint32_t size, uint32_t index) {
  if (index != size / kWordBits) return index < size / kWordBits ? ~Word{0} : 0;
  return bit(size) - 1;
}

/// Calls `visit` with `first` plus the position of each set bit.
template <class Visit>
void for_each_bit(Word word, uint32_t first, const Visit& visit) {
  for (; word != 0; word &= word - 1) visit(first + lowest(word));
}

template <class Visit>
void for_each_bit(std::span<const Word> words, const Visit& visit) {
  for (uint32_t index = 0; index < words.size(); ++index)
    for_each_bit(words[index], index * kWordBits, visit);
}

template <class T>
struct BlockAlignedAllocator {
  using value_type = T;  // NOLINT(readability-identifier-naming): the standard's name
  static constexpr std::align_val_t kAlignment{rt::kAlignment};

  BlockAlignedAllocator() = default;
  template <class U>
  explicit BlockAlignedAllocator(const BlockAlignedAllocator<U>& /*other*/) {}
  T* allocate(size_t size) { return static_cast<T*>(::operator new(size * sizeof(T), kAlignment)); }
  void deallocate(T* memory, size_t /*size*/) { ::operator delete(memory, kAlignment); }
  bool operator==(const BlockAlignedAllocator&) const = default;
};

using AlignedWords = std::vector<Word, BlockAlignedAllocator<Word>>;

/// A row of items for each key, in one array (compressed sparse rows).
template <class Item>
class CompressedRows {
 public:
  CompressedRows() = default;
  /// Calls `fill` twice with a function `add(key, item)`: to count, then to store.
  template <class Fill>
  CompressedRows(size_t keys, const Fill& fill) : starts_(keys + 2) {
    fill([&](size_t key, const Item& /*item*/) { ++starts_[key + 2]; });
    for (size_t key = 2; key < starts_.size(); ++key) starts_[key] += starts_[key - 1];
    items_.resize(starts_.back());
    fill([&](size_t key, const Item& item) { items_[starts_[key + 1]++] = item; });
  }

  [[nodiscard]] size_t key_count() const { return starts_.size() - 2; }
  std::span<const Item> operator[](size_t key) const {
    return {items_.data() + starts_[key], starts_[key + 1] - starts_[key]};
  }
  std::span<Item> operator[](size_t key) {
    return {items_.data() + starts_[key], starts_[key + 1] - starts_[key]};
  }

 private:
  std::vector<uint32_t> starts_;
  std::vector<Item> items_;
};

}  // namespace becc::rt
