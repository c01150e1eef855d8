// Compact-Diagram (Verhaeghe, Lecoutre and Schaus, IJCAI 2018). Each layer of a diagram has a bit set of its
// live arcs, with masks for their labels, tails and heads. In the smart form (CPAIOR 2019) an arc has a set
// of labels, so that a layer is always reset from the values that are left.
#include "runtime/rivals/rivals.hpp"
#include "runtime/rivals/table_propagator.hpp"

namespace becc::rt {
namespace {

/// A layer is a factor whose values are its arcs. The nodes between two layers are a variable.
class CompactDiagram final : public TablePropagator {
 public:
  CompactDiagram(const Model& model, Domains& domains)
      : TablePropagator(model, domains), diagram_of_(model.image().node_count()) {
    for (Node factor = model.image().variable_nodes(); factor < diagram_of_.size(); ++factor) {
      require(columns(factor).size() == 3, "a tail, a head and a label for each layer");
      std::array<Column*, 3> own = {columns(factor).data(), &columns(factor)[1], &columns(factor)[2]};
      std::ranges::sort(own, {}, [](const Column* column) { return column->into_table.edge; });
      if (diagrams_.empty() || diagrams_.back().layers.back().head->variable() != own[0]->variable())
        diagrams_.emplace_back();
      diagrams_.back().layers.push_back({factor, own[0], own[1], own[2]});
      diagram_of_[factor] = diagrams_.size() - 1;
    }
  }

 private:
  struct Layer {
    Node arcs;
    Column* tail;
    Column* head;
    Column* label;
  };
  struct Diagram {
    std::vector<Layer> layers;
    bool is_new = true;
  };

  /// Goes down, then up, and then filters the variables.
  bool revise(const NodeQueue::Entry& entry) override {
    Diagram& diagram = diagrams_[diagram_of_[entry.node]];
    if (std::ranges::all_of(columns(entry.node), [](const Column& column) { return column.since == kIdle; }))
      return true;  // the revision for another layer has done it
    const uint32_t start = std::exchange(diagram.is_new, false) ? kNone : domains().event_count();
    const std::vector<Layer>& layers = diagram.layers;
    count_reads(layers.size());
    return std::all_of(
               layers.begin(), layers.end(),
               [&](const Layer& layer) { return update(layer) && filter(layer, *layer.head, start); }) &&
           std::all_of(
               layers.rbegin(), layers.rend(),
               [&](const Layer& layer) { return update(layer) && filter(layer, *layer.tail, start); }) &&
           std::ranges::all_of(layers,
                               [&](const Layer& layer) { return filter(layer, *layer.label, start); });
  }

  bool update(const Layer& layer) {
    read_events();
    return std::ranges::all_of(columns(layer.arcs), [&](Column& column) {
      return column.since == kIdle || reviser().revise(column.into_table, std::exchange(column.since, kIdle));
    });
  }

  /// Only if the layer has changed from the event `start` on.
  bool filter(const Layer& layer, const Column& column, uint32_t start) {
    const uint32_t last = domains().last_event(layer.arcs);
    return (start != kNone && (last == kNone || last < start)) || domains().size(column.variable()) == 1 ||
           reviser().revise(column.from_table, kNone);
  }

  std::vector<Diagram> diagrams_;
  std::vector<size_t> diagram_of_;  // per layer's node
};

}  // namespace

std::unique_ptr<Propagator> make_compact_diagram(const Model& model, Domains& domains) {
  return std::make_unique<CompactDiagram>(model, domains);
}

}  // namespace becc::rt
