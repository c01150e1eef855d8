// The theta-lambda tree: the earliest end of a changing set of tasks, in logarithmic time (Vilím, 2004).
#pragma once

#include <algorithm>
#include <bit>
#include <vector>

#include "runtime/file/format.hpp"

namespace becc::rt {

/// The leaves are tasks, in the order of their earliest starts. Each is absent, in theta, or gray. The end of
/// a set is the greatest, over its leaves, of the leaf's start plus the lengths from that leaf on.
class ThetaTree {
 public:
  static constexpr int64_t kNever = -4 * format::kMaxTime;

  /// Puts every leaf into theta, in linear time. `task_at(leaf)` gives its start and length.
  template <class TaskAt>
  void fill(size_t leaves, const TaskAt& task_at) {
    first_leaf_ = std::bit_ceil(std::max<size_t>(leaves, 1));
    vertices_.assign(2 * first_leaf_, {});
    for (size_t leaf = 0; leaf < leaves; ++leaf) {
      const auto [start, length] = task_at(leaf);
      vertices_[first_leaf_ + leaf] = {length, start + length, length, start + length};
    }
    for (size_t vertex = first_leaf_ - 1; vertex > 0; --vertex) combine(vertex);
  }
  void make_gray(size_t leaf) {
    const Vertex& own = vertices_[first_leaf_ + leaf];
    set(leaf, {0, kNever, own.length, own.end});
  }
  void remove(size_t leaf) { set(leaf, {}); }

  [[nodiscard]] int64_t end() const { return vertices_[1].end; }
  /// Of theta with one gray leaf.
  [[nodiscard]] int64_t gray_end() const { return vertices_[1].gray_end; }
  /// Where the tasks that give `end` begin.
  [[nodiscard]] size_t critical_leaf() const { return critical_leaf_under(1); }

  struct GrayCause {
    size_t gray_leaf;
    size_t critical_leaf;
  };
  /// `gray_end` must be greater than `end`.
  [[nodiscard]] GrayCause gray_cause() const {
    size_t vertex = 1;
    while (vertex < first_leaf_) {
      const Vertex& left = vertices_[2 * vertex];
      const Vertex& right = vertices_[2 * vertex + 1];
      const int64_t wanted = vertices_[vertex].gray_end;
      if (wanted != right.gray_end && wanted == left.end + right.gray_length)
        return {longest_gray_under(2 * vertex + 1), critical_leaf_under(2 * vertex)};
      vertex = 2 * vertex + (wanted == right.gray_end ? 1 : 0);
    }
    return {vertex - first_leaf_, vertex - first_leaf_};
  }

 private:
  struct Vertex {
    int64_t length = 0;
    int64_t end = kNever;
    int64_t gray_length = 0;
    int64_t gray_end = kNever;
  };

  void combine(size_t vertex) {
    const Vertex& left = vertices_[2 * vertex];
    const Vertex& right = vertices_[2 * vertex + 1];
    vertices_[vertex] = {
        left.length + right.length, std::max(left.end + right.length, right.end),
        std::max(left.gray_length + right.length, left.length + right.gray_length),
        std::max({left.gray_end + right.length, left.end + right.gray_length, right.gray_end})};
  }
  void set(size_t leaf, const Vertex& own) {
    vertices_[first_leaf_ + leaf] = own;
    for (size_t vertex = (first_leaf_ + leaf) / 2; vertex > 0; vertex /= 2) combine(vertex);
  }
  [[nodiscard]] size_t critical_leaf_under(size_t vertex) const {
    while (vertex < first_leaf_)
      vertex = 2 * vertex + (vertices_[vertex].end == vertices_[2 * vertex + 1].end ? 1 : 0);
    return vertex - first_leaf_;
  }
  [[nodiscard]] size_t longest_gray_under(size_t vertex) const {
    while (vertex < first_leaf_) {
      const int64_t by_the_left = vertices_[2 * vertex].gray_length + vertices_[2 * vertex + 1].length;
      vertex = 2 * vertex + (vertices_[vertex].gray_length == by_the_left ? 0 : 1);
    }
    return vertex - first_leaf_;
  }

  std::vector<Vertex> vertices_;
  size_t first_leaf_ = 1;
};

}  // namespace becc::rt
