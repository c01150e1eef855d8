// Layered decision diagrams, and their chains of tables.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "frontend/instance/instance.hpp"
#include "passes/ir/relation.hpp"

namespace becc {

/// A deterministic machine that reads one label per layer.
struct Machine {
  using State = std::vector<Value>;

  State start;
  /// Moves `state` over a label of that layer. False rejects.
  std::function<bool(size_t layer, Index label, State& state)> step;
  std::function<bool(const State& state)> accepts;
  /// Optional: the first and the past-the-last label that `step` might not reject.
  std::function<std::pair<Index, Index>(size_t layer, std::span<const Value> state)> candidates = {};
};

/// A layered decision diagram in which every node lies on a path from the root to the one terminal, and
/// no two nodes of a layer have the same arcs. Without layers it accepts nothing.
struct Diagram {
  struct Arc {
    Index from;
    Index label;
    Index to;
  };
  std::vector<std::vector<Arc>> layers;  // each sorted by the node that its arcs leave

  /// The nodes that the layer's arcs leave. Past the last layer, the terminal.
  [[nodiscard]] size_t width_at(size_t layer) const {
    return layer < layers.size() ? layers[layer].back().from + 1 : 1;
  }
  [[nodiscard]] bool is_deterministic() const;
};

/// Reduces any layered graph whose first layer has one node. `widths` counts the nodes that each layer's arcs
/// leave.
Diagram reduced(Diagram graph, const std::vector<size_t>& widths, const std::vector<bool>& accepting);

/// Nothing if that takes more than `effort`, counted in arcs tried and state values copied.
std::optional<Diagram> unroll(const Machine& machine, const Indices& labels_per_layer, size_t effort);

/// Of sorted rows, with a layer for each column. It is deterministic unless they have stars.
Diagram diagram_of(const Relation& rows, const Indices& sizes);

/// A layer's variable, and the value that each label stands for.
struct Layer {
  VarId variable;
  const std::vector<Value>* values;
};

/// The diagram as a chain of small tables, joined by auxiliary variables for the nodes.
std::vector<Extension> chain_tables(const Diagram& diagram, const std::vector<Layer>& layers,
                                    Instance& instance, uint32_t line);

}  // namespace becc
