// A decision graph, arranged for sweeps.
#pragma once

#include <vector>

#include "runtime/file/image.hpp"

namespace becc::rt {

/// Its vertices are the leaves and then the gates, each after its inputs. The last is the root.
struct DecisionGraph {
  /// Its inputs stand in four groups, so that a sweep reads only those that it needs.
  struct Gate {
    uint32_t first;          // leaves that hold only position 0, whose share is what the others leave
    uint32_t first_tallied;  // the other leaves of one position
    uint32_t first_factor;   // leaves of several
    uint32_t first_gate;
    uint32_t end;
    bool is_choice;
  };

  DecisionGraph(const GraphSections& sections, size_t nodes);

  [[nodiscard]] uint32_t leaf_count() const { return static_cast<uint32_t>(leaves.size()); }
  [[nodiscard]] uint32_t root() const { return static_cast<uint32_t>(leaves.size() + gates.size() - 1); }
  [[nodiscard]] const Gate& gate(uint32_t vertex) const { return gates[vertex - leaves.size()]; }
  [[nodiscard]] std::span<const uint32_t> inputs_between(uint32_t first, uint32_t end) const {
    return {inputs.data() + first, end - first};
  }
  [[nodiscard]] bool is_remainder(uint32_t leaf) const {
    return leaves[leaf].low == 0 && leaves[leaf].high == 0;
  }

  std::vector<format::Leaf> leaves;
  std::vector<Gate> gates;
  std::vector<uint32_t> inputs;
  CompressedRows<uint32_t> leaves_of;  // per node
  std::vector<uint32_t> part_of;       // per node: the input of the root that it lies under
};

}  // namespace becc::rt
