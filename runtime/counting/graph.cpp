#include "runtime/counting/graph.hpp"

#include <algorithm>

namespace becc::rt {

DecisionGraph::DecisionGraph(const GraphSections& sections, size_t nodes)
    : leaves(sections.leaves.begin(), sections.leaves.end()),
      leaves_of(nodes,
                [&](const auto& add) {
                  for (uint32_t leaf = 0; leaf < leaves.size(); ++leaf) add(leaves[leaf].node, leaf);
                }),
      part_of(nodes, kNone) {
  std::vector<uint8_t> groups(leaves.size() + sections.gates.size(), 3);
  for (uint32_t leaf = 0; leaf < leaves.size(); ++leaf)
    groups[leaf] = is_remainder(leaf) ? 0 : leaves[leaf].low == leaves[leaf].high ? 1 : 2;
  inputs.resize(sections.inputs.size());
  gates.reserve(sections.gates.size());
  for (uint32_t number = 0, first = 0; number < sections.gates.size(); first = sections.gates[number++].end) {
    std::array<uint32_t, 5> starts = {first};
    for (const uint32_t input : sections.inputs_of(number)) ++starts[groups[input] + 1];
    for (size_t group = 1; group < starts.size(); ++group) starts[group] += starts[group - 1];
    gates.push_back({starts[0], starts[1], starts[2], starts[3], starts[4],
                     sections.gates[number].kind == format::Gate::Kind::kAnyOf});
    for (const uint32_t input : sections.inputs_of(number)) inputs[starts[groups[input]]++] = input;
  }

  std::vector<uint32_t> parts(groups.size(), kNone);
  for (uint32_t vertex = root() + 1; vertex-- > leaf_count();) {
    if (vertex != root() && parts[vertex] == kNone) continue;
    for (const uint32_t input : inputs_between(gate(vertex).first, gate(vertex).end))
      parts[input] = vertex == root() ? input : parts[vertex];
  }
  for (uint32_t leaf = 0; leaf < leaves.size(); ++leaf) {
    if (parts[leaf] != kNone) part_of[leaves[leaf].node] = parts[leaf];
  }
}

}  // namespace becc::rt
