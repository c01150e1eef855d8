#pragma once

#include <memory>
#include <utility>
#include <vector>

namespace becc {

template <class T>
struct UninitializedAllocator : std::allocator<T> {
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
