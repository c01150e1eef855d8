// The direct tree encoding has a hidden variable for the arcs of each layer, and one for the nodes between.
// This builds it already reduced: arcs that differ only in their tails or labels are one value, neighbours
// are merged while they fit a word, and a variable is eliminated where its neighbours can be tied directly.
#include "passes/lowering/to_tables/constraint_tree.hpp"

#include <algorithm>

#include "frontend/text/stop.hpp"
#include "passes/lowering/to_tables/interner.hpp"
#include "runtime/parameters/parameters.hpp"

namespace becc {
namespace {

/// A layer with one arc for each pair of nodes.
struct SmartLayer {
  Interner label_sets;
  std::vector<Diagram::Arc> arcs;  // sorted by tail; their labels are numbers of sets
};

SmartLayer smart_layer_of(std::vector<Diagram::Arc> arcs) {
  std::ranges::sort(arcs, {},
                    [](const Diagram::Arc& arc) { return std::tuple(arc.from, arc.to, arc.label); });
  SmartLayer layer;
  std::vector<Value> labels;
  size_t kept = 0;
  for (size_t next = 0; next < arcs.size();) {
    const Diagram::Arc first = arcs[next];
    for (labels.clear(); next < arcs.size() && arcs[next].from == first.from && arcs[next].to == first.to;
         ++next)
      labels.push_back(arcs[next].label);
    arcs[kept++] = {first.from, layer.label_sets.intern(labels), first.to};
  }
  arcs.resize(kept);
  layer.arcs = std::move(arcs);
  return layer;
}

/// A hidden variable, which grows by one layer at a time.
class Hidden {
 public:
  /// A sequence of label sets, and the node that it reaches.
  struct Way {
    Index shorter;  // the way that it extends
    Index set;
    Index head;
    Index word;  // the same for the same sets
  };

  /// With no layer yet, its values are those nodes.
  explicit Hidden(size_t nodes = 0) {
    for (Index node = 0; node < nodes; ++node) {
      ways_.push_back({kNone, kNone, node, 0});
      entries_.emplace_back(node, node);
    }
  }

  [[nodiscard]] std::span<const Way> values() const { return std::span(ways_).subspan(first_value_); }
  [[nodiscard]] const Way& shorter(const Way& way) const { return ways_[way.shorter]; }
  /// Pairs of a node before its first layer, and a value that starts there.
  [[nodiscard]] const std::vector<std::pair<Index, Index>>& entries() const { return entries_; }

  /// False, and no change, if it would have more values than that, or far too many pairs.
  bool extend(const SmartLayer& layer, size_t max_values) {
    if (first_value_ > 0 && would_multiply(layer)) return false;
    list_steps(layer);
    const size_t first = ways_.size();
    successors_.resize(steps_.size());
    for (const Step* last = nullptr; const Step& step : steps_) {
      const auto [word, set, head] = step.way;
      if (last == nullptr || step.way != last->way) {
        const bool is_same_word = last != nullptr && word == last->way[0] && set == last->way[1];
        ways_.push_back(
            {step.from, set, head, is_same_word ? ways_.back().word : static_cast<Index>(ways_.size())});
      }
      successors_[step.number] = static_cast<Index>(ways_.size() - 1 - first);
      last = &step;
    }
    if (ways_.size() - first > max_values) {
      ways_.resize(first);
      return false;
    }
    first_value_ = first;
    follow_entries();
    return true;
  }

 private:
  struct Step {
    std::array<Index, 3> way;  // the word so far, the next set, and the head
    Index number;
    Index from;
  };

  /// Through a node with many arcs in and many out, the paths are their product.
  [[nodiscard]] bool would_multiply(const SmartLayer& layer) const {
    size_t paths = 0;
    for (const auto& [node, value] : entries_)
      paths += std::ranges::equal_range(layer.arcs, values()[value].head, {}, &Diagram::Arc::from).size();
    return paths > std::max({kOneWord * kOneWord * kOneWord / 4, entries_.size(), layer.arcs.size()});
  }

  void list_steps(const SmartLayer& layer) {
    steps_.clear();
    first_steps_.assign(1, 0);
    for (auto from = static_cast<Index>(first_value_); from < ways_.size(); ++from) {
      for (const Diagram::Arc& arc :
           std::ranges::equal_range(layer.arcs, ways_[from].head, {}, &Diagram::Arc::from))
        steps_.push_back({{ways_[from].word, arc.label, arc.to}, static_cast<Index>(steps_.size()), from});
      first_steps_.push_back(static_cast<Index>(steps_.size()));
    }
    std::ranges::sort(steps_, {}, &Step::way);
  }

  void follow_entries() {
    std::vector<std::pair<Index, Index>> longer;
    longer.reserve(2 * entries_.size());
    for (const auto& [node, value] : entries_) {
      for (Index step = first_steps_[value]; step < first_steps_[value + 1]; ++step)
        longer.emplace_back(node, successors_[step]);
    }
    // Two paths of a non-deterministic diagram may have the same ends and labels.
    std::ranges::sort(longer);
    longer.erase(std::unique(longer.begin(), longer.end()), longer.end());
    entries_ = std::move(longer);
  }

  std::vector<Way> ways_;  // of all lengths; the longest are its values
  size_t first_value_ = 0;
  std::vector<std::pair<Index, Index>> entries_;
  std::vector<Step> steps_;
  Indices first_steps_;  // per value
  Indices successors_;   // per step
};

class TreeBuilder {
 public:
  explicit TreeBuilder(const Diagram& diagram) : diagram_(diagram) {
    for (const std::vector<Diagram::Arc>& arcs : diagram.layers) layers_.push_back(smart_layer_of(arcs));
  }

  ConstraintTree run() {
    for (size_t first = 0, end = 0; first < layers_.size(); first = end) {
      heed_stop();
      Hidden hidden(diagram_.width_at(first));
      hidden.extend(layers_[end++], SIZE_MAX);
      // Layer 0 always gets a hidden variable, since no link before it would restrict its labels.
      const bool needs_no_variable = first > 0 && mirrors(hidden, layers_[first]);
      while (!needs_no_variable && end < layers_.size() && diagram_.width_at(end) > 1 &&
             hidden.extend(layers_[end], std::max(params.tree_max_merged_values, hidden.values().size())))
        ++end;
      Placed placed = needs_no_variable ? as_layer(std::move(hidden), first)
                                        : as_new_variable(std::move(hidden), first, end);
      if (first > 0) link(placed, diagram_.width_at(first));
      previous_ = std::move(placed);
    }
    return std::move(tree_);
  }

 private:
  struct Placed {
    Hidden hidden;
    Index variable = kNone;
    Indices names;  // of its values in that variable
  };

  /// Whether its values correspond to the layer's labels one to one.
  static bool mirrors(const Hidden& hidden, const SmartLayer& layer) {
    return hidden.values().size() == layer.label_sets.size() &&
           std::ranges::all_of(hidden.values(),
                               [&](const Hidden::Way& way) { return layer.label_sets[way.set].size() == 1; });
  }

  Index add_variable(size_t size) {
    tree_.hidden_sizes.push_back(static_cast<Index>(size));
    return static_cast<Index>(layers_.size() + tree_.hidden_sizes.size() - 1);
  }

  Placed as_layer(Hidden hidden, size_t layer) const {
    Indices labels;
    for (const Hidden::Way& way : hidden.values())
      labels.push_back(static_cast<Index>(layers_[layer].label_sets[way.set][0]));
    return {std::move(hidden), static_cast<Index>(layer), std::move(labels)};
  }

  Placed as_new_variable(Hidden hidden, size_t first, size_t end) {
    std::vector<Hidden::Way> ways(hidden.values().begin(), hidden.values().end());
    const Index variable = add_variable(ways.size());
    for (size_t layer = end; layer-- > first;) {
      ConstraintTree::Edge& edge = tree_.edges.emplace_back();
      edge.ends = {variable, static_cast<Index>(layer)};
      edge.pairs.reserve(2 * ways.size());
      for (Index value = 0; value < ways.size(); ++value) {
        for (const Value label : layers_[layer].label_sets[ways[value].set])
          edge.pairs.insert(edge.pairs.end(), {value, static_cast<Index>(label)});
        ways[value] = hidden.shorter(ways[value]);
      }
    }
    return {std::move(hidden), variable, first_indices(ways.size())};
  }

  /// The nodes between the two stay as a variable only if one edge would cost far more than two.
  void link(const Placed& next, size_t nodes) {
    const size_t before = previous_.names.size();
    const size_t after = next.names.size();
    std::vector<Indices> leading_to(nodes);
    for (size_t value = 0; value < before; ++value)
      leading_to[previous_.hidden.values()[value].head].push_back(previous_.names[value]);
    size_t pairs = 0;
    for (const auto& [node, value] : next.hidden.entries()) pairs += leading_to[node].size();
    const bool has_larger_matrix = std::max(before, after) > kOneWord &&
                                   before * after > params.tree_max_link_growth * nodes * (before + after);
    Index tail = previous_.variable;
    if (has_larger_matrix || pairs > kOneWord * next.hidden.entries().size()) {
      tail = add_variable(nodes);
      ConstraintTree::Edge& edge = tree_.edges.emplace_back();
      edge.ends = {previous_.variable, tail};
      for (Index node = 0; node < nodes; ++node) {
        for (const Index value : std::exchange(leading_to[node], {node}))
          edge.pairs.insert(edge.pairs.end(), {value, node});
      }
    }
    ConstraintTree::Edge& edge = tree_.edges.emplace_back();
    edge.ends = {tail, next.variable};
    for (const auto& [node, value] : next.hidden.entries()) {
      for (const Index earlier : leading_to[node])
        edge.pairs.insert(edge.pairs.end(), {earlier, next.names[value]});
    }
  }

  const Diagram& diagram_;
  std::vector<SmartLayer> layers_;
  ConstraintTree tree_;
  Placed previous_;
};

}  // namespace

ConstraintTree tree_of(const Diagram& diagram) { return TreeBuilder(diagram).run(); }

std::vector<Extension> tree_tables(const Diagram& diagram, const std::vector<Layer>& layers,
                                   Instance& instance, uint32_t line) {
  if (diagram.layers.size() < 2) return chain_tables(diagram, layers, instance, line);
  const ConstraintTree tree = tree_of(diagram);
  const bool is_deterministic = diagram.is_deterministic();
  std::vector<Layer> ends = layers;
  for (const Index size : tree.hidden_sizes) {
    ends.push_back({instance.add_auxiliary(ValueSet::range(0, Value{size} - 1), line), nullptr});
    instance.variables[ends.back().variable].determined = is_deterministic;
  }
  std::vector<Extension> tables;
  for (const ConstraintTree::Edge& edge : tree.edges) {
    std::vector<Value> cells(edge.pairs.begin(), edge.pairs.end());
    for (size_t cell = 0; cell < cells.size(); ++cell) {
      if (const std::vector<Value>* const values = ends[edge.ends[cell % 2]].values)
        cells[cell] = (*values)[edge.pairs[cell]];
    }
    tables.push_back({{ends[edge.ends[0]].variable, ends[edge.ends[1]].variable},
                      std::make_shared<const Tuples>(Tuples::of(2, cells))});
  }
  return tables;
}

}  // namespace becc
