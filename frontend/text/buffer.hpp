// Storage for large arrays that are written once.
#pragma once

#include <sys/mman.h>

#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

namespace becc {

/// A hint only. Faulting in a huge page costs a fraction of faulting in its small ones.
inline void prefer_huge_pages([[maybe_unused]] void* memory, [[maybe_unused]] size_t bytes) {
#if defined(MADV_HUGEPAGE)
  constexpr size_t kPage = 4096;
  if (std::align(kPage, 1, memory, bytes) != nullptr) ::madvise(memory, bytes / kPage * kPage, MADV_HUGEPAGE);
#endif
}

template <class T>
struct HugePageAllocator : std::allocator<T> {
  template <class U>
  struct rebind {  // NOLINT(readability-identifier-naming): the standard's name
    using other = HugePageAllocator<U>;
  };
  T* allocate(size_t count) {
    constexpr size_t kLarge = size_t{3} << 20;  // likely to hold a whole huge page
    T* const memory = std::allocator<T>::allocate(count);
    if (count * sizeof(T) >= kLarge) prefer_huge_pages(memory, count * sizeof(T));
    return memory;
  }
};

/// The programs put their whole heap on huge pages. A library has to ask for each array.
template <class T>
using LargeVector = std::vector<T, HugePageAllocator<T>>;

template <class T>
struct UninitializedAllocator : HugePageAllocator<T> {
  template <class U>
  struct rebind {  // NOLINT(readability-identifier-naming): the standard's name
    using other = UninitializedAllocator<U>;
  };
  template <class U>
  void construct(U* /*place*/) {}
  template <class U, class Source>
  void construct(U* place, Source&& source) {
    std::construct_at(place, std::forward<Source>(source));
  }
};

/// A vector of numbers that does not zero new elements: large tables are written exactly once.
template <class T>
using Buffer = std::vector<T, UninitializedAllocator<T>>;

}  // namespace becc
