#include "backend/emit.hpp"

#include <map>

#include "backend/matrices.hpp"
#include "frontend/text/error.hpp"
#include "passes/ir/encoding.hpp"
#include "frontend/text/limits.hpp"

namespace becc {
namespace {

static_assert(Symbols::kFirst == format::kFirstSymbol);
static_assert(limits::kVariables <= format::kMostCells);
static_assert(static_cast<format::Encoding>(Encoding::kTable) == format::Encoding::kTable);

template <class Records>
SectionData section(format::Tag tag, const Records& records, uint32_t flags = format::Section::kRequired) {
  return {tag, std::as_bytes(std::span(records)), flags};
}

format::Range range_from(size_t first, size_t end) {
  if (end >= kNone) unsupported("the names, domains or scopes are too large for the file format");
  return {static_cast<uint32_t>(first), static_cast<uint32_t>(end - first)};
}

class Emitter {
 public:
  /// An empty `csp` with `refuted` leaves only the declarations.
  Emitter(const Instance& instance, const BinaryCsp& csp, bool refuted) : instance_(instance), csp_(csp) {
    meta_.refuted = refuted ? 1 : 0;
    number_nodes();
    for (const std::string& symbol : instance.symbols.names()) symbols_.push_back(add_text(symbol));
    for (VarId variable = 0; variable < instance.variables.size(); ++variable) {
      if (!instance.variables[variable].auxiliary) add_variable(variable);
    }
    for (const Scope& scope : csp.source_scopes) {
      for (const VarId variable : scope) scope_nodes_.push_back(nodes_[variable]);
      scope_starts_.push_back(range_from(0, scope_nodes_.size()).count);
    }
    add_arrays();
    add_edges();
  }

  FileImage finish(const CompileOptions& options) {
    const MatrixPool pool(sources_, options);
    for (size_t edge = 0; edge < edges_.size(); ++edge) edges_[edge].matrix = pool.index_of(sources_[edge]);
    meta_.encoding = static_cast<format::Encoding>(options.encoding);
    using enum format::Tag;
    return assemble({section(kMeta, std::span(&meta_, 1)), section(kText, text_),
                     section(kVariables, variables_), section(kIntervals, intervals_),
                     section(kSymbols, symbols_), section(kValues, values_), section(kNodeSizes, node_sizes_),
                     section(kEdges, edges_), section(kMatrices, pool.matrices()),
                     section(kWords, pool.words()), section(kLists, pool.lists()),
                     section(kScopeStarts, scope_starts_), section(kScopeNodes, scope_nodes_), section(kArrays, arrays_, format::Section::kOptional), section(kDimensions, dimensions_, format::Section::kOptional)});
  }

 private:
  /// Skips the variables without constraints. Auxiliaries already follow all originals.
  void number_nodes() {
    nodes_.assign(instance_.variables.size() + csp_.factors.size(), kNone);
    for (VarId node = 0; node < csp_.domains.size() + csp_.factors.size(); ++node) {
      if (csp_.size_of(node) == 0) continue;
      nodes_[node] = static_cast<uint32_t>(node_sizes_.size());
      node_sizes_.push_back(static_cast<uint32_t>(csp_.size_of(node)));
      if (!csp_.is_factor(node))
        ++(instance_.variables[node].auxiliary ? meta_.auxiliaries : meta_.originals);
    }
  }

  format::Range add_text(const std::string& text) {
    text_ += text;
    return range_from(text_.size() - text.size(), text_.size());
  }

  void add_variable(VarId id) {
    const Variable& variable = instance_.variables[id];
    const auto [declared, is_new] = declared_.try_emplace(variable.domain.get());
    if (is_new) {
      for (const auto [low, high] : variable.domain->intervals()) intervals_.push_back({low, high});
      declared->second =
          range_from(intervals_.size() - variable.domain->intervals().size(), intervals_.size());
    }
    const uint32_t flags = (variable.constrained ? format::Variable::kConstrained : 0) |
                           (variable.symbolic ? format::Variable::kSymbolic : 0);
    variables_.push_back({add_text(variable.name), declared->second, flags, nodes_[id],
                          nodes_[id] == kNone ? 0 : add_values(*csp_.domains[id])});
  }

  void add_arrays() {
    for (const auto& [name, declaration] : instance_.declarations) {
      if (declaration.dimensions.empty()) continue;
      const size_t first = dimensions_.size();
      for (const size_t size : declaration.dimensions) dimensions_.push_back(static_cast<uint32_t>(size));
      arrays_.push_back({add_text(name), range_from(first, dimensions_.size())});
    }
  }

  uint64_t add_values(const std::vector<Value>& values) {
    const auto [entry, is_new] = first_values_.emplace(&values, values_.size());
    if (is_new) values_.insert(values_.end(), values.begin(), values.end());
    return entry->second;
  }

  void add_edges() {
    for (size_t index = 0; index < csp_.factors.size(); ++index) {
      const Factor& factor = csp_.factors[index];
      for (const Index column : factor.mapped) {
        add_edge(factor.table, {factor.table.scope[column], column},
                 {csp_.node_of_factor(index), PairSource::kRowNumber}, factor.constraint);
      }
    }
    for (const auto& [table, constraint] : csp_.links)
      add_edge(table, {table.scope[0], 0}, {table.scope[1], 1}, constraint);
  }

  struct End {
    VarId node;
    Index column;
  };

  void add_edge(const Table& table, End rows, End columns, Index constraint) {
    if (csp_.size_of(rows.node) > csp_.size_of(columns.node)) std::swap(rows, columns);
    const auto side = [&](End end) { return PairSource::Side{end.column, node_sizes_[nodes_[end.node]]}; };
    sources_.push_back({table.relation.get(), side(rows), side(columns), table.negative});
    edges_.push_back({nodes_[rows.node], nodes_[columns.node], kNone, constraint});
  }

  const Instance& instance_;
  const BinaryCsp& csp_;
  Indices nodes_;  // the file's number for each node of the IR
  std::map<const ValueSet*, format::Range> declared_;
  std::map<const std::vector<Value>*, uint64_t> first_values_;
  std::vector<PairSource> sources_;  // per edge

  format::Meta meta_{};
  std::string text_;
  std::vector<format::Variable> variables_;
  std::vector<format::Interval> intervals_;
  std::vector<format::Range> symbols_;
  std::vector<Value> values_;
  std::vector<uint32_t> node_sizes_;
  std::vector<format::Edge> edges_;
  std::vector<uint32_t> scope_starts_{0};
  std::vector<uint32_t> scope_nodes_;
  std::vector<format::Array> arrays_;
  std::vector<uint32_t> dimensions_;
};

}  // namespace

FileImage emit(const Unit& unit, const CompileOptions& options) {
  if (std::holds_alternative<Refuted>(unit.ir)) {
    const BinaryCsp nothing;
    return Emitter(unit.instance, nothing, true).finish(options);
  }
  if (const auto* tables = std::get_if<Tables>(&unit.ir)) {
    // The support masks of a table are the matrices of its hidden variable.
    const BinaryCsp masks = hidden_variables(*tables);
    return Emitter(unit.instance, masks, false).finish(options);
  }
  return Emitter(unit.instance, std::get<BinaryCsp>(unit.ir), false).finish(options);
}

}  // namespace becc
