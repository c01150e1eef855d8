#include "passes/lowering/to_tables/diagram.hpp"

#include <algorithm>
#include <span>

#include "frontend/text/stop.hpp"
#include "passes/lowering/to_tables/interner.hpp"

namespace becc {
namespace {

/// Merges the nodes of a layer that have the same arcs, given what the next layer's nodes became
/// (`kNone` for a dead end). Returns the same for this layer.
Indices reduce_layer(std::vector<Diagram::Arc>& arcs, size_t width, const Indices& next_nodes) {
  Indices nodes(width, kNone);
  Interner signatures;
  std::vector<Diagram::Arc> kept;
  std::vector<Value> signature;
  for (size_t first = 0, last = 0; first < arcs.size(); first = last) {
    signature.clear();
    for (; last < arcs.size() && arcs[last].from == arcs[first].from; ++last) {
      const Index to = next_nodes[arcs[last].to];
      if (to != kNone) signature.push_back(Value{arcs[last].label} << 32 | to);
    }
    if (signature.empty()) continue;
    std::ranges::sort(signature);
    signature.erase(std::unique(signature.begin(), signature.end()), signature.end());
    const size_t known = signatures.size();
    const Index node = nodes[arcs[first].from] = signatures.intern(signature);
    if (node < known) continue;
    for (const Value arc : signature)
      kept.push_back({node, static_cast<Index>(arc >> 32), static_cast<Index>(arc)});
  }
  arcs = std::move(kept);
  return nodes;
}

/// The paths through consecutive layers, as rows: first node, values, last node.
class Segment {
 public:
  explicit Segment(size_t width) {
    for (size_t node = 0; node < width; ++node) rows_.insert(rows_.end(), 2, static_cast<Value>(node));
  }

  /// Adds a layer, unless the segment has one already and would stop being small.
  bool extend(const std::vector<Diagram::Arc>& arcs, const std::vector<Value>& values) {
    const size_t max_rows = arity_ == 2 ? SIZE_MAX : std::max({kOneWord, arcs.size(), rows_.size() / arity_});
    std::vector<Value> longer;
    for (size_t start = 0; start < rows_.size(); start += arity_) {
      const std::span<const Value> row(&rows_[start], arity_);
      auto arc =
          std::partition_point(arcs.begin(), arcs.end(), [&](const auto& a) { return a.from < row.back(); });
      for (; arc != arcs.end() && arc->from == row.back(); ++arc) {
        longer.insert(longer.end(), row.begin(), row.end() - 1);
        longer.push_back(values[arc->label]);
        longer.push_back(arc->to);
      }
      if (longer.size() / (arity_ + 1) > max_rows) return false;
    }
    rows_ = std::move(longer);
    ++arity_;
    return true;
  }

  /// Leaves out the columns whose variable is `kNone`.
  [[nodiscard]] Extension table(const std::vector<VarId>& columns) const {
    std::vector<Value> cells;
    for (size_t cell = 0; cell < rows_.size(); ++cell) {
      if (columns[cell % arity_] != kNone) cells.push_back(rows_[cell]);
    }
    std::vector<VarId> scope = columns;
    std::erase(scope, kNone);
    return {scope, std::make_shared<const Tuples>(Tuples::of(scope.size(), cells))};
  }

 private:
  size_t arity_ = 2;
  std::vector<Value> rows_;
};

}  // namespace

std::optional<Diagram> unroll(const Machine& machine, const Indices& labels_per_layer, size_t effort) {
  Diagram diagram;
  std::vector<size_t> widths;
  Interner states;
  states.intern(machine.start);
  Machine::State state;
  size_t spent = 0;
  for (size_t layer = 0; layer < labels_per_layer.size(); ++layer) {
    Interner next_states;
    std::vector<Diagram::Arc>& arcs = diagram.layers.emplace_back();
    for (Index from = 0; from < states.size(); ++from) {
      heed_stop();
      const auto [first, last] = machine.candidates ? machine.candidates(layer, states[from])
                                                    : std::pair(Index{0}, labels_per_layer[layer]);
      for (Index label = first; label < last; ++label) {
        state.assign(states[from].begin(), states[from].end());
        spent += 1 + state.size();
        if (spent > effort) return std::nullopt;
        if (machine.step(layer, label, state)) arcs.push_back({from, label, next_states.intern(state)});
      }
    }
    widths.push_back(states.size());
    states = std::move(next_states);
  }

  std::vector<bool> accepting;
  accepting.reserve(states.size());
  for (size_t last = 0; last < states.size(); ++last)
    accepting.push_back(machine.accepts({states[last].begin(), states[last].end()}));
  return reduced(std::move(diagram), widths, accepting);
}

Diagram reduced(Diagram graph, const std::vector<size_t>& widths, const std::vector<bool>& accepting) {
  Indices nodes;
  for (const bool accepts : accepting) nodes.push_back(accepts ? 0 : kNone);
  for (size_t layer = widths.size(); layer-- > 0;)
    nodes = reduce_layer(graph.layers[layer], widths[layer], nodes);
  if (nodes.front() == kNone) graph.layers.clear();
  return graph;
}

Diagram diagram_of(const Relation& rows, const Indices& sizes) {
  Diagram trie;
  std::vector<size_t> widths{1};
  Indices nodes(rows.rows());  // per row: where its prefix leads
  for (size_t column = 0; column < rows.arity(); ++column) {
    heed_stop();
    std::vector<Diagram::Arc>& arcs = trie.layers.emplace_back();
    Index children = 0;
    rows.read(column, [&]<class Cell>(std::span<const Cell> cells) {
      for (size_t row = 0; row < cells.size(); ++row) {
        if (row == 0 || nodes[row] != arcs.back().from || cells[row] != cells[row - 1]) {
          const bool is_star = cells[row] == kStar<Cell>;
          for (Index label = is_star ? 0 : cells[row]; label <= (is_star ? sizes[column] - 1 : cells[row]);
               ++label)
            arcs.push_back({nodes[row], label, children});
          ++children;
        }
        nodes[row] = children - 1;
      }
    });
    widths.push_back(children);
  }
  const std::vector<bool> accepting(widths.back(), true);
  widths.pop_back();
  return reduced(std::move(trie), widths, accepting);
}

bool Diagram::is_deterministic() const {
  return std::ranges::all_of(layers, [](const std::vector<Arc>& arcs) {
    std::vector<std::pair<Index, Index>> starts(arcs.size());
    std::ranges::transform(arcs, starts.begin(),
                           [](const Arc& arc) { return std::pair(arc.from, arc.label); });
    std::ranges::sort(starts);
    return std::ranges::adjacent_find(starts) == starts.end();
  });
}

std::vector<Extension> chain_tables(const Diagram& diagram, const std::vector<Layer>& layers,
                                    Instance& instance, uint32_t line) {
  if (diagram.layers.empty()) return {{{layers.front().variable}, std::make_shared<const Tuples>()}};
  std::vector<Extension> tables;
  const bool is_deterministic = diagram.is_deterministic();
  VarId node = kNone;
  for (size_t layer = 0; layer < layers.size();) {
    heed_stop();
    Segment segment(diagram.width_at(layer));
    std::vector<VarId> columns{node};
    while (layer < layers.size() && segment.extend(diagram.layers[layer], *layers[layer].values)) {
      columns.push_back(layers[layer++].variable);
      if (diagram.width_at(layer) == 1) break;  // the rest is independent
    }
    const auto width = static_cast<Value>(diagram.width_at(layer));
    node = width == 1 ? kNone : instance.add_auxiliary(ValueSet::range(0, width - 1), line);
    if (node != kNone) instance.variables[node].determined = is_deterministic;
    columns.push_back(node);
    tables.push_back(segment.table(columns));
  }
  return tables;
}

}  // namespace becc
