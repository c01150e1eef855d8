// A tree decomposition of the constraint graph, as an order in which to branch.
#pragma once

#include <span>
#include <vector>

#include "runtime/kernels/bits.hpp"

namespace becc::rt {

/// Eliminates the vertex that adds the fewest edges (min-fill), again and again. Each vertex and its
/// neighbours at that moment are a bag of the decomposition.
class Decomposition {
 public:
  explicit Decomposition(size_t vertices) : neighbours_(vertices) {}

  void add_scope(std::span<const Node> scope);
  /// Past that many steps of work, the remaining vertices become one bag.
  void eliminate(uint64_t budget);

  /// Per vertex: how far its first bag lies from the centre of its tree.
  [[nodiscard]] std::vector<uint32_t> depths() const;
  /// The size of the largest bag.
  [[nodiscard]] size_t width() const { return width_; }
  [[nodiscard]] uint64_t work() const { return work_; }

 private:
  void count_missing_edges(uint64_t budget);
  void mark_neighbours(Node vertex);
  void add_edge(Node marked, Node other);
  void remove(Node vertex);
  void touch(Node vertex);
  [[nodiscard]] std::vector<Node> parents() const;

  std::vector<std::vector<Node>> neighbours_;  // of an eliminated vertex: the rest of its bag
  std::vector<int64_t> missing_;               // edges among its neighbours
  std::vector<Node> order_;
  std::vector<uint32_t> turn_;  // its position in `order_`, or kNone
  std::vector<uint64_t> marks_;
  uint64_t mark_ = 0;
  std::vector<Node> touched_;
  std::vector<uint8_t> is_touched_;
  size_t width_ = 0;
  uint64_t work_ = 0;
};

}  // namespace becc::rt
