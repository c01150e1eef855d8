// A stack that can grow to gigabytes without a pause.
#pragma once

#include <sys/mman.h>

#include <cstdint>
#include <cstdlib>
#include <new>
#include <type_traits>

namespace becc::rt {

/// Makes a block of `malloc` hold at least `bytes`, and says there how many it holds. A large one goes on
/// huge pages, since freeing a gigabyte of small ones would delay an answer by a tenth of a second.
inline void* grow_block(void* block, size_t& bytes) {
  constexpr size_t kLarge = size_t{32} << 20;  // such a block has a mapping of its own
  constexpr size_t kHugePage = size_t{2} << 20;
  constexpr size_t kPage = 4096;
  constexpr size_t kHeader = 64;
  const size_t mapped = (bytes / kHugePage + 2) * kHugePage;
  const bool is_large = bytes >= kLarge;
  if (is_large) bytes = mapped - kHeader;
  void* const grown = std::realloc(block, bytes);
  if (grown == nullptr) throw std::bad_alloc();
#if defined(MADV_HUGEPAGE)
  // All of the mapping, or it would fall into parts that `realloc` cannot move as one.
  if (is_large)
    ::madvise(static_cast<char*>(grown) - reinterpret_cast<uintptr_t>(grown) % kPage, mapped, MADV_HUGEPAGE);
#endif
  return grown;
}

/// A vector copies itself when it grows, and no limit can interrupt that. `realloc` moves a large block by
/// its page table instead. New items are not initialised.
template <class Item>
class Trail {
  static_assert(std::is_trivially_copyable_v<Item>);

 public:
  Trail() = default;
  Trail(const Trail&) = delete;
  Trail& operator=(const Trail&) = delete;
  ~Trail() { std::free(items_); }

  [[nodiscard]] size_t size() const { return size_; }
  [[nodiscard]] bool empty() const { return size_ == 0; }
  Item& operator[](size_t index) { return items_[index]; }
  const Item& operator[](size_t index) const { return items_[index]; }
  [[nodiscard]] const Item& back() const { return items_[size_ - 1]; }

  void resize(size_t size) {
    if (size > capacity_) grow(size);
    size_ = size;
  }
  void push_back(const Item& item) {
    resize(size_ + 1);
    items_[size_ - 1] = item;
  }
  void pop_back() { --size_; }

 private:
  [[gnu::noinline]] void grow(size_t size) {
    size_t bytes = (size + size / 2) * sizeof(Item);
    items_ = static_cast<Item*>(grow_block(items_, bytes));
    capacity_ = bytes / sizeof(Item);
  }

  Item* items_ = nullptr;
  size_t size_ = 0;
  size_t capacity_ = 0;
};

}  // namespace becc::rt
