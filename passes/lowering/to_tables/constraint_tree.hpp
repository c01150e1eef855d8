// A decision diagram as a binary constraint tree (Wang and Yap, AAAI 2022).
#pragma once

#include <array>

#include "passes/lowering/to_tables/diagram.hpp"

namespace becc {

/// Binary constraints without a cycle, over the diagram's layers and some hidden variables. A hidden variable
/// stands for a few consecutive layers. Its values are the ways through them: a set of labels for each, and
/// the node that is reached.
struct ConstraintTree {
  struct Edge {
    std::array<Index, 2> ends;  // a layer, or the number of layers plus that of a hidden variable
    Indices pairs;              // of labels or hidden values, one after the other
  };

  Indices hidden_sizes;
  std::vector<Edge> edges;
};

/// The diagram has at least two layers. If it is deterministic, the labels determine the hidden values.
ConstraintTree tree_of(const Diagram& diagram);

/// The tree's edges as tables, over new auxiliary variables.
std::vector<Extension> tree_tables(const Diagram& diagram, const std::vector<Layer>& layers,
                                   Instance& instance, uint32_t line);

}  // namespace becc
