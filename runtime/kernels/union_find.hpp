// Union-find, on parents that the caller stores.
#pragma once

#include <algorithm>
#include <cstdint>

namespace becc {

/// `parent(item)` is a reference, and a root is its own parent. It halves the path.
template <class Parent>
uint32_t find_root(uint32_t item, const Parent& parent) {
  while (parent(item) != item) item = parent(item) = parent(parent(item));
  return item;
}

/// The least item of a set is its root.
template <class Parent>
void unite_sets(uint32_t a, uint32_t b, const Parent& parent) {
  if (parent(a) == parent(b)) return;
  const auto [low, high] = std::minmax({find_root(a, parent), find_root(b, parent)});
  parent(high) = parent(a) = parent(b) = low;
}

}  // namespace becc
