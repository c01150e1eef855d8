// Turns the file's tables into sorted rows of value indices over distinct variables. Unary tables go into
// the domains. Stars are expanded and conflicts complemented only where the result is small; otherwise a
// starred table stays starred, and a negative one becomes a chain of tables through a decision diagram.
#include <algorithm>
#include <tuple>
#include <utility>

#include "frontend/text/error.hpp"
#include "passes/lowering/to_tables/declared_domains.hpp"
#include "passes/lowering/to_tables/diagram.hpp"
#include "passes/tables/consistency.hpp"
#include "passes/tables/indexing.hpp"
#include "passes/tables/passes.hpp"
#include "runtime/parameters/parameters.hpp"

namespace becc::passes {
namespace {

/// A relation in the best form that is affordable.
struct Normalized {
  SharedRelation relation;
  bool negative = false;
};

bool stars_expand_cheaply(const Relation& relation, const Indices& sizes) {
  // A binary table ends as a bit matrix, where a full row costs nothing extra.
  const double always_small = relation.arity() <= 2 ? 1 << 16 : 64;
  return relation.arity() == 1 ||
         expanded_size(relation, sizes) <=
             std::max(always_small, params.stars_max_growth * static_cast<double>(relation.rows()));
}

bool complements_cheaply(const Relation& relation, const Indices& sizes) {
  const auto rows = static_cast<double>(relation.rows());
  if (relation.arity() == 1) return true;
  if (relation.arity() == 2) return product(sizes) <= 2 * rows;
  return product(sizes) <= std::max(4096.0, params.conflicts_max_growth * rows);
}

bool matrix_dwarfs_conflicts(const Relation& pairs, const Indices& sizes) {
  return product(sizes) >
         std::max(16.0 * static_cast<double>(pairs.rows()) * (sizes[0] + sizes[1]), double{1 << 24});
}

Normalized best_form(Relation relation, bool negative, const Indices& sizes) {
  if (relation.starred() && (stars_expand_cheaply(relation, sizes) || (negative && product(sizes) <= 4096))) {
    relation = expand_stars(relation, sizes);
  }
  if (negative && relation.rows() > 0 && !relation.starred() && complements_cheaply(relation, sizes)) {
    return {share(complement(relation, sizes)), false};
  }
  return {share(std::move(relation)), negative};
}

/// Accepts the tuples that match none of those rows. Its state lists the rows that match so far.
Machine conflict_machine(const Relation& conflicts, size_t first_row, size_t last_row) {
  Machine machine;
  std::vector<size_t> decided_after(last_row - first_row);  // per row: its last cell that is not a star
  for (size_t row = first_row; row < last_row; ++row) {
    machine.start.push_back(static_cast<Value>(row));
    for (size_t column = 0; column < conflicts.arity(); ++column) {
      if (conflicts.at(row, column) != kStar<Index>) decided_after[row - first_row] = column;
    }
  }
  machine.step = [&conflicts, decided_after, first_row](size_t layer, Index label, Machine::State& rows) {
    std::erase_if(rows, [&](Value row) {
      const Index cell = conflicts.at(static_cast<size_t>(row), layer);
      return cell != label && cell != kStar<Index>;
    });
    return std::none_of(rows.begin(), rows.end(), [&](Value row) {
      return decided_after[static_cast<size_t>(row) - first_row] == layer;
    });
  };
  machine.accepts = [](const Machine::State& rows) { return rows.empty(); };
  return machine;
}

class Normalizer {
 public:
  Normalizer(Unit& unit, const CompileOptions& options)
      : instance_(unit.instance), primitives_(unit.primitives), options_(options), declared_(unit.instance) {}

  Tables run() {
    options_.require_memory(declared_.bytes_needed(primitives_), "the domains");
    std::vector<Constraint> constraints = std::exchange(instance_.constraints, {});
    for (Constraint& constraint : constraints) {
      if (auto* table = std::get_if<Extension>(&constraint.form)) {
        at_line(constraint.line, [&] { add(*table, constraint.line); });
        table->tuples.reset();  // so that the file's tuples and ours are never all in memory together
      }
    }
    for (VarId variable = 0; variable < instance_.variables.size(); ++variable) {
      const bool is_listed =
          instance_.variables[variable].constrained && !primitives_.bounds_variables.contains(variable);
      ir_.domains.push_back(is_listed ? declared_.values(variable) : nullptr);
    }
    absorb_unary_tables(ir_);
    return std::move(ir_);
  }

 private:
  void add(const Extension& source, uint32_t line) {
    Table table{.line = line};
    Indices targets;
    ValueLists domains;
    column_of_.resize(instance_.variables.size(), kNone);
    for (const VarId variable : source.scope) {
      if (column_of_[variable] == kNone) {
        column_of_[variable] = static_cast<Index>(table.scope.size());
        table.scope.push_back(variable);
        domains.push_back(declared_.values(variable));
      }
      targets.push_back(column_of_[variable]);
    }
    for (const VarId variable : table.scope) column_of_[variable] = kNone;
    const Indices sizes = domain_sizes(domains, first_indices(domains.size()));

    // The constraints of a group mostly have equal domains, and then share one relation.
    const bool reusable = source.tuples.use_count() > 1;
    const Key key{source.tuples, source.supports, targets, domains};
    const auto known = shared_.find(key);
    const Normalized form = known != shared_.end() ? known->second
                                                   : best_form(index_tuples(*source.tuples, targets, domains),
                                                               !source.supports, sizes);
    if (known == shared_.end()) {
      cells_ += static_cast<double>(form.relation->cells());
      options_.require_memory(cells_, "the tables");
      if (reusable) shared_.emplace(key, form);
    }
    table.relation = form.relation;
    table.negative = form.negative;

    if (table.rows() == 0 && !table.negative) throw Refuted();
    if (allows_everything(table, sizes)) return;
    if (table.negative && !table.is_edge()) {
      add_as_chains(table, sizes, 0, table.rows());
    } else if (table.negative && matrix_dwarfs_conflicts(*table.relation, sizes)) {
      for (size_t row = 0; row < table.rows(); ++row) add_as_clause(table, row);
    } else {
      ir_.tables.push_back(std::move(table));
    }
  }

  /// Starred conflicts can have an exponential diagram, but the halves of a negative table are
  /// independent constraints.
  void add_as_chains(const Table& table, const Indices& sizes, size_t first_row, size_t last_row) {
    const size_t rows = last_row - first_row;
    if (rows == 1) {
      add_as_clause(table, first_row);
      return;
    }
    const size_t effort = std::min(params.conflicts_diagram_effort, 1024 * rows * table.arity());
    const std::optional<Diagram> diagram =
        unroll(conflict_machine(*table.relation, first_row, last_row), sizes, effort);
    if (!diagram) {
      add_as_chains(table, sizes, first_row, first_row + rows / 2);
      add_as_chains(table, sizes, first_row + rows / 2, last_row);
      return;
    }
    std::vector<Layer> layers;
    for (const VarId variable : table.scope) layers.push_back({variable, declared_.values(variable).get()});
    for (const Extension& link : chain_tables(*diagram, layers, instance_, table.line)) add(link, table.line);
  }

  /// One forbidden row, as a selector that names a column which differs from it. The selector is not
  /// determined, but it lies on no cycle, so arc consistency decides it.
  void add_as_clause(const Table& table, size_t row) {
    Indices columns = first_indices(table.arity());
    std::erase_if(columns, [&](Index column) { return table.relation->at(row, column) == kStar<Index>; });
    if (columns.empty()) throw Refuted();
    const VarId selector = instance_.add_auxiliary(ValueSet::range(0, std::ssize(columns) - 1), table.line);
    instance_.variables[selector].determined = false;
    for (Value choice = 0; choice < std::ssize(columns); ++choice) {
      const Index column = columns[static_cast<size_t>(choice)];
      const VarId variable = table.scope[column];
      const Value banned = (*declared_.values(variable))[table.relation->at(row, column)];
      add({{selector, variable}, std::make_shared<const Tuples>(Tuples::of(2, {choice, banned})), false},
          table.line);
    }
  }

  using Key = std::tuple<std::shared_ptr<const Tuples>, bool, Indices, ValueLists>;

  Instance& instance_;
  const PrimitiveSet& primitives_;
  const CompileOptions& options_;
  DeclaredDomains declared_;
  Tables ir_;
  std::map<Key, Normalized> shared_;
  Indices column_of_;
  double cells_ = 0;
};

}  // namespace

void normalize(Unit& unit, const CompileOptions& options) { unit.ir = Normalizer(unit, options).run(); }

}  // namespace becc::passes
