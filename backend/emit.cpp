#include "backend/emit.hpp"

#include <map>

#include "backend/matrices.hpp"
#include "backend/primitive_records.hpp"
#include "backend/product_line_records.hpp"
#include "backend/tries.hpp"
#include "frontend/text/error.hpp"
#include "frontend/text/limits.hpp"
#include "frontend/text/stop.hpp"
#include "passes/ir/encoding.hpp"

namespace becc {
namespace {

static_assert(Symbols::kFirst == format::kFirstSymbol);
static_assert(limits::kVariables <= format::kMaxCells);
static_assert(static_cast<format::Encoding>(Encoding::kSmartDiagram) == format::Encoding::kSmartDiagram);

class Emitter {
 public:
  /// An empty `csp` with `refuted` leaves only the declarations.
  Emitter(const Unit& unit, const BinaryCsp& csp, bool refuted)
      : instance_(unit.instance),
        primitives_(unit.primitives),
        walk_(unit.walk),
        csp_(csp),
        is_relaxed_(unit.is_relaxed) {
    const Instance& instance = unit.instance;
    meta_.refuted = refuted ? 1 : 0;
    number_nodes();
    for (const std::string& symbol : instance.symbols.names()) symbols_.push_back(add_text(symbol));
    for (VarId variable = 0; variable < instance.variables.size(); ++variable) {
      if (!instance.variables[variable].auxiliary) add_variable(variable);
    }
    for (const Scope& scope : csp.source_scopes) add_scope(scope);
    for (const Primitive& primitive : primitives_.primitives) add_scope(primitives_.variables_of(primitive));
    if (instance.objective) add_objective(*instance.objective);
    add_arrays();
    add_edges();
    add_extension(unit.extension);
  }

  FileImage finish(const CompileOptions& options, const std::optional<CompiledRules>& rules) {
    if (rules) add_rules(rules->lines);
    const ProductLineRecords product_line(instance_, rules,
                                          [this](const std::string& text) { return add_text(text); });
    const MatrixPool pool(sources_, options);
    for (size_t edge = 0; edge < edges_.size(); ++edge) edges_[edge].matrix = pool.index_of(sources_[edge]);
    meta_.encoding = static_cast<format::Encoding>(options.encoding);
    using enum format::Tag;
    std::optional<PrimitiveRecords> records;
    if (!primitives_.empty()) records.emplace(primitives_, csp_.domains, nodes_, constant_node_, values_);
    std::vector sections{section(kMeta, std::span(&meta_, 1)),
                         section(kText, text_),
                         section(kVariables, variables_),
                         section(kIntervals, intervals_),
                         section(kSymbols, symbols_),
                         section(kValues, values_.values()),
                         section(kNodeSizes, node_sizes_),
                         section(kEdges, edges_),
                         section(kMatrices, pool.matrices()),
                         section(kWords, pool.words()),
                         section(kLists, pool.lists()),
                         section(kScopeStarts, scope_starts_),
                         section(kScopeNodes, scope_nodes_),
                         section(kArrays, arrays_, format::Section::kOptional),
                         section(kDimensions, dimensions_, format::Section::kOptional)};
    if (records) records->append_sections(sections);
    if (!objectives_.empty()) sections.push_back(section(kObjective, objectives_));
    const Indices breakers = symmetry_breakers();
    if (options.drops_solutions()) sections.push_back(section(kOneSolution, breakers));
    if (!extension_.empty()) sections.push_back(section(kExtension, extension_));
    if (is_relaxed_)
      sections.push_back(section(kRelaxed, std::span<const uint32_t>(), format::Section::kOptional));
    std::optional<Tries> tries;
    if (walk_) tries.emplace(*walk_, csp_.domains, nodes_).append_sections(sections);
    if (!determined_.empty())
      sections.push_back(section(kDetermined, determined_, format::Section::kOptional));
    add_origins(records ? records->clause_lines() : std::vector<uint32_t>());
    if (!origins_.empty()) sections.push_back(section(kOrigins, origins_, format::Section::kOptional));
    product_line.append_sections(sections);
    if (rules) {
      sections.push_back(section(kRules, rules_, format::Section::kOptional));
      sections.push_back(section(kSwitched, rules->switched, format::Section::kOptional));
    }
    return assemble(sections);
  }

 private:
  /// Skips the variables without constraints. Auxiliaries already follow all originals.
  void number_nodes() {
    nodes_.assign(instance_.variables.size() + csp_.factors.size(), kNone);
    for (VarId variable = 0; variable < csp_.domains.size(); ++variable) {
      if (!csp_.domains[variable]) continue;
      nodes_[variable] = add_node(csp_.size_of(variable));
      const Variable& own = instance_.variables[variable];
      meta_.originals += own.auxiliary ? 0 : 1;
      if (own.auxiliary && own.determined) determined_.push_back(nodes_[variable]);
    }
    if (!primitives_.empty()) constant_node_ = add_node(1);
    if (!primitives_.bounds_variables.empty()) {
      if (node_sizes_.size() % 2 == 1) add_node(1);
      add_bounds_variable();  // the spare one
      for (const auto& [variable, range] : primitives_.bounds_variables)
        nodes_[variable] = add_bounds_variable();
    }
    meta_.auxiliaries = static_cast<uint32_t>(node_sizes_.size()) - meta_.originals;
    for (size_t factor = 0; factor < csp_.factors.size(); ++factor)
      nodes_[csp_.node_of_factor(factor)] = add_node(csp_.factors[factor].table.rows());
  }

  [[nodiscard]] Indices symmetry_breakers() const {
    Indices numbers;
    for (Index number = 0; number < primitives_.primitives.size(); ++number) {
      if (primitives_.primitives[number].breaks_symmetry) numbers.push_back(number);
    }
    return numbers;
  }

  void add_extension(const std::vector<BooleanClause>& clauses) {
    for (const auto& [literals] : clauses) {
      extension_.push_back(kNone);
      for (const auto [variable, value] : literals) extension_.push_back(2 * variable + (value ? 1 : 0));
    }
  }

  uint32_t add_node(size_t size) {
    node_sizes_.push_back(static_cast<uint32_t>(size));
    return static_cast<uint32_t>(node_sizes_.size() - 1);
  }

  uint32_t add_bounds_variable() {
    add_node(1);
    return add_node(1) - 1;
  }

  void add_scope(const Scope& scope) {
    for (const VarId variable : scope) scope_nodes_.push_back(nodes_[variable]);
    scope_starts_.push_back(range_from(0, scope_nodes_.size()).count);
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
    const bool is_bounds_variable = primitives_.bounds_variables.contains(id);
    const uint32_t flags = (is_bounds_variable ? format::Variable::kBoundsVariable : 0) |
                           (variable.constrained ? format::Variable::kConstrained : 0) |
                           (variable.symbolic ? format::Variable::kSymbolic : 0);
    variables_.push_back({add_text(variable.name), declared->second, flags, nodes_[id],
                          nodes_[id] == kNone || is_bounds_variable ? 0 : values_.add(csp_.domains[id])});
  }

  void add_objective(const SourceObjective& objective) {
    const uint32_t node = nodes_[objective.variable];
    const bool is_enumerated = node != kNone && !primitives_.bounds_variables.contains(objective.variable);
    objectives_.push_back({objective.maximizes ? 1U : 0U, node,
                           is_enumerated ? values_.add(csp_.domains[objective.variable]) : 0});
  }

  void add_arrays() {
    for (const auto& [name, declaration] : instance_.declarations) {
      if (declaration.dimensions.empty()) continue;
      const size_t first = dimensions_.size();
      for (const size_t size : declaration.dimensions) dimensions_.push_back(static_cast<uint32_t>(size));
      arrays_.push_back({add_text(name), range_from(first, dimensions_.size())});
    }
  }

  void add_rules(const std::vector<uint32_t>& lines) {
    std::vector<format::Range> names;
    names.reserve(instance_.files.size());
    for (const SourcePlace& file : instance_.files) names.push_back(add_text(file.file));
    for (const uint32_t line : lines) {
      rules_.push_back({names[instance_.file_of(line)], instance_.place_of(line).line});
    }
  }

  void add_origins(std::vector<uint32_t> lines) {
    lines.insert(lines.end(), csp_.source_lines.begin(), csp_.source_lines.end());
    for (const Primitive& primitive : primitives_.primitives) lines.push_back(primitive.line);
    origins_.reserve(lines.size());
    for (const uint32_t line : lines) {
      const size_t file = instance_.files.empty() ? 0 : instance_.file_of(line);
      origins_.push_back(
          {static_cast<uint32_t>(file), instance_.files.empty() ? line : line - instance_.files[file].line});
    }
  }

  void add_edges() {
    for (size_t index = 0; index < csp_.factors.size(); ++index) {
      heed_stop();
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
  const PrimitiveSet& primitives_;
  const std::optional<Walk>& walk_;
  const BinaryCsp& csp_;
  bool is_relaxed_;
  uint32_t constant_node_ = kNone;
  Indices nodes_;  // the file's number for each node of the IR
  std::map<const ValueSet*, format::Range> declared_;
  std::vector<PairSource> sources_;  // per edge

  format::Meta meta_{};
  std::string text_;
  std::vector<format::Variable> variables_;
  std::vector<format::Interval> intervals_;
  std::vector<format::Range> symbols_;
  ValuePool values_;
  std::vector<uint32_t> node_sizes_;
  std::vector<format::Edge> edges_;
  std::vector<uint32_t> scope_starts_{0};
  std::vector<uint32_t> scope_nodes_;
  std::vector<format::Array> arrays_;
  std::vector<uint32_t> dimensions_;
  std::vector<format::Objective> objectives_;
  std::vector<uint32_t> determined_;
  Indices extension_;
  std::vector<format::Origin> origins_;
  std::vector<format::SourceRule> rules_;
};

}  // namespace

FileImage emit(const Unit& unit, const CompileOptions& options, const std::optional<CompiledRules>& rules) {
  if (std::holds_alternative<Refuted>(unit.ir)) {
    const BinaryCsp nothing;
    return Emitter(unit, nothing, true).finish(options, rules);
  }
  if (const auto* tables = std::get_if<Tables>(&unit.ir)) {
    // The support masks of a table are the matrices of its hidden variable.
    const BinaryCsp masks = hidden_variables(*tables);
    return Emitter(unit, masks, false).finish(options, rules);
  }
  return Emitter(unit, std::get<BinaryCsp>(unit.ir), false).finish(options, rules);
}

}  // namespace becc
