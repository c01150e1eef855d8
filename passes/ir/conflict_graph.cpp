#include "passes/ir/conflict_graph.hpp"

namespace becc::passes {

void ConflictGraph::finish() {
  for (Vertices& own : neighbours_) {
    std::ranges::sort(own);
    own.erase(std::unique(own.begin(), own.end()), own.end());
  }
}

ConflictGraph::Vertices ConflictGraph::grow_clique(uint32_t first, std::span<const uint32_t> candidates,
                                                   size_t& work) const {
  Vertices clique = {first};
  for (const uint32_t candidate : candidates) {
    const auto is_adjacent = [&](uint32_t member) { return ++work, has_edge(member, candidate); };
    if (std::all_of(clique.begin() + 1, clique.end(), is_adjacent)) clique.push_back(candidate);
  }
  return clique;
}

void ConflictGraph::remove_edges_within(Vertices clique, size_t& work) {
  std::ranges::sort(clique);
  for (const uint32_t member : clique) {
    work += neighbours_[member].size();
    std::erase_if(neighbours_[member],
                  [&](uint32_t other) { return std::ranges::binary_search(clique, other); });
  }
}

}  // namespace becc::passes
