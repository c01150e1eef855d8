// A graph of things that exclude each other, and its cliques.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

namespace becc::passes {

class ConflictGraph {
 public:
  using Vertices = std::vector<uint32_t>;

  explicit ConflictGraph(size_t vertices) : neighbours_(vertices) {}

  void add_edge(uint32_t a, uint32_t b) {
    neighbours_[a].push_back(b);
    neighbours_[b].push_back(a);
  }
  /// After the last `add_edge`.
  void finish();

  /// Ascending.
  const Vertices& operator[](uint32_t vertex) const { return neighbours_[vertex]; }
  [[nodiscard]] bool has_edge(uint32_t a, uint32_t b) const {
    return std::ranges::binary_search(neighbours_[a], b);
  }

  /// Greedily: takes each candidate, a neighbour of `first`, that is adjacent to all taken so far. This and
  /// the next add their steps to `work`.
  Vertices grow_clique(uint32_t first, std::span<const uint32_t> candidates, size_t& work) const;
  void remove_edges_within(Vertices clique, size_t& work);

 private:
  std::vector<Vertices> neighbours_;
};

}  // namespace becc::passes
