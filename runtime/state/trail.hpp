// A stack that can grow to gigabytes without a pause.
#pragma once

#include <cstdlib>
#include <new>
#include <type_traits>

namespace becc::rt {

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
    const size_t capacity = size + size / 2;
    void* const moved = std::realloc(static_cast<void*>(items_), capacity * sizeof(Item));
    if (moved == nullptr) throw std::bad_alloc();
    items_ = static_cast<Item*>(moved);
    capacity_ = capacity;
  }

  Item* items_ = nullptr;
  size_t size_ = 0;
  size_t capacity_ = 0;
};

}  // namespace becc::rt
