// What the sweeps over a decision graph may take for granted.
#include <algorithm>

#include "runtime/file/image.hpp"

namespace becc::rt {
namespace {

/// The variables under a vertex. Their number bounds the length of its counts; the hash catches a wrong set.
struct Coverage {
  uint64_t size = 0;
  uint64_t hash = 0;

  static Coverage of(Node node) { return {1, XXH3_64bits(&node, sizeof node)}; }
  void operator+=(const Coverage& other) {
    size += other.size;
    hash += other.hash;
  }
  bool operator==(const Coverage&) const = default;
};

void validate_leaves(const Image& image, const std::vector<bool>& is_declared) {
  const auto leaves = image.graph.leaves;
  for (const auto& [node, unused, low, high] : leaves) {
    require(node < is_declared.size() && is_declared[node] && unused == 0, "leaves of declared variables");
    const format::Interval all =
        image.is_bound(node) ? image.declared_bounds(node) : format::Interval{0, image.node_sizes[node] - 1};
    require(all.low <= low && low <= high && high <= all.high, "leaves within their domains");
  }
  const auto key = [](const format::Leaf& leaf) { return std::tuple(leaf.node, leaf.low, leaf.high); };
  require(std::ranges::adjacent_find(leaves, std::greater_equal<>(), key) == leaves.end(),
          "ascending leaves");
}

}  // namespace

void validate_graph(const Image& image) {
  require(!image.is_relaxed || !image.has_only_tables(), "primitives or clauses to relax");
  for (const uint32_t number : image.symmetry_breakers)
    require(
        number < image.primitives.size() && image.primitives[number].kind == format::Primitive::Kind::kLex,
        "symmetry breakers among the lexicographic orders");
  for (size_t place = 0; place < image.extension.size(); ++place) {
    const uint32_t literal = image.extension[place];
    require(literal == kNone ? place + 1 < image.extension.size() && image.extension[place + 1] != kNone
                             : image.keeps_one_solution && literal / 2 < image.variables.size() &&
                                   image.declares(image.variables[literal / 2], literal % 2),
            "clauses of declared values in EXTN, beside ONCE");
  }
  for (const Node node : image.determined)
    require(node >= image.meta.originals && node < image.first_bound(),
            "determined nodes among the auxiliaries");
  const GraphSections& graph = image.graph;
  if (graph.gates.empty())
    return require(graph.leaves.empty() && graph.inputs.empty(), "a root of the graph");
  require(image.meta.refuted == 0 && graph.leaves.size() + graph.gates.size() <= INT32_MAX &&
              std::ranges::is_sorted(graph.gates, {}, &format::Gate::end) &&
              graph.gates.back().end == graph.inputs.size(),
          "gates in order inside INPT");
  if (graph.leaves.empty() && graph.gates.size() == 1 && graph.inputs.empty() &&
      graph.gates[0].kind == format::Gate::Kind::kAnyOf)
    return;

  std::vector<bool> is_declared(image.variable_nodes());
  Coverage whole;
  for (const format::Variable& variable : image.variables) {
    if (variable.node == kNone) continue;
    is_declared[variable.node] = true;
    whole += Coverage::of(variable.node);
  }
  validate_leaves(image, is_declared);
  std::vector<Coverage> under;
  under.reserve(graph.leaves.size() + graph.gates.size());
  for (const format::Leaf& leaf : graph.leaves) under.push_back(Coverage::of(leaf.node));
  for (uint32_t gate = 0; gate < graph.gates.size(); ++gate) {
    const format::Gate::Kind kind = graph.gates[gate].kind;
    Coverage own;
    for (const uint32_t input : graph.inputs_of(gate)) {
      require(input < under.size(), "inputs before their gate");
      if (kind == format::Gate::Kind::kAllOf || own.size == 0) {
        own += under[input];
      } else {
        require(own == under[input], "the same variables in each input of a choice");
      }
    }
    require(kind <= format::Gate::Kind::kAnyOf && own.size <= whole.size &&
                (own.size > 0 || graph.gates.size() == 1),
            "gates on distinct variables");
    under.push_back(own);
  }
  require(graph.gates.back().kind == format::Gate::Kind::kAllOf && under.back() == whole,
          "a root that covers each variable");
}

}  // namespace becc::rt
