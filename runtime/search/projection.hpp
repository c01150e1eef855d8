// The variables by which an enumeration tells solutions apart.
#pragma once

#include <vector>

#include "runtime/file/model.hpp"

namespace becc::rt {

class Projection {
 public:
  /// Throws `Error` for an unknown variable. One in no constraint has no node, and adds nothing.
  Projection(const Image& image, std::span<const size_t> variables) : contains_(image.variable_nodes()) {
    for (const size_t number : variables) {
      const Node node = image.variable(number).node;
      if (node == kNone || contains_[node]) continue;
      contains_[node] = true;
      nodes_.push_back(node);
    }
  }

  /// A bounds variable goes by its lower bound.
  [[nodiscard]] std::span<const Node> nodes() const { return nodes_; }
  [[nodiscard]] bool contains(Node variable) const { return contains_[variable]; }

 private:
  std::vector<Node> nodes_;
  std::vector<bool> contains_;
};

}  // namespace becc::rt
