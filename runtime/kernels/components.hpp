// The strongly connected components of a directed graph.
#pragma once

#include <algorithm>
#include <vector>

#include "runtime/kernels/bits.hpp"

namespace becc::rt {

/// Tarjan's algorithm without recursion. It keeps its memory from one graph to the next.
class Components {
 public:
  void clear() {
    starts_.assign(1, 0);
    heads_.clear();
  }
  /// Arcs leave the vertex that the next `close_vertex` ends.
  void add_arc(uint32_t head) { heads_.push_back(head); }
  void close_vertex() { starts_.push_back(static_cast<uint32_t>(heads_.size())); }

  /// A number for each vertex, equal within a component.
  const std::vector<uint32_t>& find() {
    const size_t vertices = starts_.size() - 1;
    component_.assign(vertices, kNone);
    low_.assign(vertices, kNone);
    for (uint32_t root = 0; root < vertices; ++root) {
      if (low_[root] == kNone) explore(root);
    }
    return component_;
  }

 private:
  struct Frame {
    uint32_t vertex;
    uint32_t next_arc;
    uint32_t depth;  // its place on the stack
  };

  void enter(uint32_t vertex) {
    low_[vertex] = static_cast<uint32_t>(stack_.size());
    frames_.push_back({vertex, starts_[vertex], low_[vertex]});
    stack_.push_back(vertex);
  }

  void explore(uint32_t root) {
    for (enter(root); !frames_.empty();) {
      auto& [vertex, arc, depth] = frames_.back();
      for (; arc < starts_[vertex + 1] && low_[heads_[arc]] != kNone; ++arc) {
        if (component_[heads_[arc]] == kNone) low_[vertex] = std::min(low_[vertex], low_[heads_[arc]]);
      }
      if (arc < starts_[vertex + 1]) {
        enter(heads_[arc]);
        continue;
      }
      for (; low_[vertex] == depth && stack_.size() > depth; stack_.pop_back())
        component_[stack_.back()] = vertex;
      frames_.pop_back();
    }
  }

  std::vector<uint32_t> starts_{0};
  std::vector<uint32_t> heads_;
  std::vector<uint32_t> component_;
  std::vector<uint32_t> low_;
  std::vector<uint32_t> stack_;
  std::vector<Frame> frames_;
};

}  // namespace becc::rt
