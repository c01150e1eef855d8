// The encodings for Compact-Diagram: each table becomes a reduced decision diagram. A layer is a factor whose
// values are its arcs, and the nodes between two layers are an auxiliary variable. In a smart diagram, the
// arcs between the same two nodes are one, with a set of labels.
#include <algorithm>
#include <array>
#include <map>

#include "frontend/text/stop.hpp"
#include "passes/ir/encoding.hpp"
#include "passes/lowering/to_tables/diagram.hpp"
#include "passes/rivals/passes.hpp"

namespace becc::passes {
namespace {

/// What all the tables with one relation share.
struct LayerRelations {
  size_t tails;
  SharedRelation arcs;    // tail, head and, unless it is smart, label
  SharedRelation labels;  // if it is smart: label and arc
};

LayerRelations relations_of(const Diagram& diagram, size_t layer, bool is_smart) {
  std::vector<std::array<Index, 3>> sorted;
  for (const auto [from, label, to] : diagram.layers[layer]) sorted.push_back({from, to, label});
  std::ranges::sort(sorted);
  Indices arcs;
  Indices labels;
  for (const auto& [tail, head, label] : sorted) {
    if (!is_smart) {
      arcs.insert(arcs.end(), {tail, head, label});
      continue;
    }
    if (arcs.empty() || arcs[arcs.size() - 2] != tail || arcs.back() != head)
      arcs.insert(arcs.end(), {tail, head});
    labels.insert(labels.end(), {label, static_cast<Index>(arcs.size() / 2 - 1)});
  }
  return {diagram.width_at(layer), share(Relation::from_rows(is_smart ? 2 : 3, arcs)),
          is_smart ? share(Relation::from_rows(2, labels)) : nullptr};
}

class Layerer {
 public:
  Layerer(Unit& unit, const CompileOptions& options)
      : instance_(unit.instance),
        ir_(std::get<Tables>(unit.ir)),
        csp_(start_encoding(ir_)),
        options_(options) {}

  BinaryCsp run() {
    for (Index constraint = 0; constraint < ir_.tables.size(); ++constraint) {
      heed_stop();
      const Table& table = ir_.tables[constraint];
      table.is_edge() ? add_whole(csp_, table, constraint) : add_layers(table, constraint);
    }
    // Factors are numbered after the variables, of which there are no more now.
    for (Link& link : label_links_) {
      link.table.scope[1] = csp_.node_of_factor(link.table.scope[1]);
      csp_.links.push_back(std::move(link));
    }
    return std::move(csp_);
  }

 private:
  const std::vector<LayerRelations>& layers_of(const Table& table) {
    const Indices sizes = domain_sizes(ir_.domains, table.scope);
    std::vector<LayerRelations>& layers = known_[{table.relation.get(), sizes}];
    if (!layers.empty()) return layers;
    const Diagram diagram = diagram_of(*table.relation, sizes);
    for (size_t layer = 0; layer < table.arity(); ++layer) {
      layers.push_back(relations_of(diagram, layer, options_.encoding == Encoding::kSmartDiagram));
      options_.require_memory(
          bytes_ += sizeof(Diagram::Arc) * static_cast<double>(diagram.layers[layer].size()),
          "this encoding");
    }
    return layers;
  }

  VarId add_nodes(size_t count, uint32_t line) {
    const VarId variable = instance_.add_auxiliary(ValueSet::range(0, static_cast<Value>(count) - 1), line);
    instance_.variables[variable].determined = false;
    ValueList& values = ranges_[count];
    if (!values)
      values = std::make_shared<const std::vector<Value>>(first_indices<std::vector<Value>>(count));
    csp_.domains.push_back(values);
    return variable;
  }

  void add_layers(const Table& table, Index constraint) {
    const std::vector<LayerRelations>& layers = layers_of(table);
    VarId tail = add_nodes(1, table.line);
    for (size_t layer = 0; layer < layers.size(); ++layer) {
      const VarId head = add_nodes(layer + 1 < layers.size() ? layers[layer + 1].tails : 1, table.line);
      Scope scope{std::exchange(tail, head), head};
      if (const SharedRelation& labels = layers[layer].labels) {
        const auto factor = static_cast<VarId>(csp_.factors.size());
        label_links_.push_back({{{table.scope[layer], factor}, labels, false, table.line}, constraint});
      } else {
        scope.push_back(table.scope[layer]);
      }
      csp_.factors.push_back(
          {{scope, layers[layer].arcs, false, table.line}, first_indices(scope.size()), constraint});
    }
  }

  Instance& instance_;
  const Tables& ir_;
  BinaryCsp csp_;
  const CompileOptions& options_;
  std::map<std::pair<const Relation*, Indices>, std::vector<LayerRelations>> known_;
  std::map<size_t, ValueList> ranges_;
  std::vector<Link> label_links_;
  double bytes_ = 0;
};

}  // namespace

void layer(Unit& unit, const CompileOptions& options) { unit.ir = Layerer(unit, options).run(); }

}  // namespace becc::passes
