#include "runtime/primitives/precedence_graph.hpp"

namespace becc::rt {
namespace {

/// The reverse of the order in which depth-first search leaves the vertices, which is topological between the
/// strongly connected components.
std::vector<uint32_t> reverse_postorder(const CompressedRows<uint32_t>& successors) {
  std::vector<uint32_t> order;
  std::vector<bool> is_seen(successors.key_count());
  std::vector<std::pair<uint32_t, size_t>> path;
  const auto enter = [&](uint32_t vertex) {
    if (!is_seen[vertex]) path.emplace_back(vertex, 0);
    is_seen[vertex] = true;
  };
  for (uint32_t root = 0; root < is_seen.size(); ++root) {
    for (enter(root); !path.empty();) {
      auto& [vertex, next] = path.back();
      if (next < successors[vertex].size()) {
        enter(successors[vertex][next++]);
      } else {
        order.push_back(vertex);
        path.pop_back();
      }
    }
  }
  std::ranges::reverse(order);
  return order;
}

}  // namespace

void PrecedenceGraph::close(const Bounds& bounds) {
  const auto all = std::exchange(new_arcs_, {});
  ranks_.assign(bounds.views().view_count(), kNone);
  if (all.empty()) return;
  const CompressedRows<uint32_t> successors(ranks_.size(), [&](const auto& add) {
    for (const auto& [tail, arc] : all) {
      if (bounds.lower(arc.condition) >= arc.condition_bound) add(tail, arc.head);
    }
  });
  for (const auto& [tail, arc] : all) ranks_[tail] = 0;
  for (const ViewId view : reverse_postorder(successors)) {
    if (ranks_[view] == kNone) continue;
    ranks_[view] = static_cast<uint32_t>(tails_.size());
    tails_.push_back(view);
  }
  arcs_ = CompressedRows<Arc>(tails_.size(), [&](const auto& add) {
    for (const auto& [tail, arc] : all) add(ranks_[tail], arc);
  });
  waiting_.resize(tails_.size() / kWordBits + 1);
  summary_.resize(waiting_.size() / kWordBits + 1);
  for (uint32_t rank = 0; rank < tails_.size(); ++rank) enqueue(rank);
}

uint32_t PrecedenceGraph::dequeue() {
  uint32_t index = cursor_ / kWordBits;
  Word ranks = waiting_[index] & ~(bit(cursor_) - 1);
  if (ranks == 0) {
    size_t group = (index + 1) / kWordBits;
    Word words = summary_[group] & ~(bit(index + 1) - 1);
    while (words == 0) words = summary_[group = group + 1 == summary_.size() ? 0 : group + 1];
    index = static_cast<uint32_t>(group) * kWordBits + lowest(words);
    ranks = waiting_[index];
  }
  const uint32_t rank = index * kWordBits + lowest(ranks);
  waiting_[index] &= ~bit(rank);
  if (waiting_[index] == 0) summary_[index / kWordBits] &= ~bit(index);
  --waiting_count_;
  cursor_ = rank + 1;
  return rank;
}

}  // namespace becc::rt
