// The intermediate representations that passes hand on.
#pragma once

#include <memory>
#include <variant>
#include <vector>

#include "frontend/instance/instance.hpp"
#include "frontend/text/source.hpp"
#include "passes/ir/primitives.hpp"
#include "passes/ir/relation.hpp"

namespace becc {

using ValueLists = std::vector<ValueList>;
using Scope = std::vector<VarId>;

/// Distinct rows over at least two distinct variables.
struct Table {
  Scope scope;
  SharedRelation relation;
  bool negative = false;  // only a binary table without stars may list its forbidden pairs
  uint32_t line = 0;

  [[nodiscard]] size_t arity() const { return scope.size(); }
  [[nodiscard]] size_t rows() const { return relation->rows(); }
  /// Whether its rows are exactly the allowed tuples, as joins and projections need.
  [[nodiscard]] bool is_plain() const { return !negative && !relation->starred(); }
  /// Whether it can be an edge of a binary CSP as it is.
  [[nodiscard]] bool is_edge() const { return arity() == 2 && !relation->starred(); }
  /// The columns of those variables, all of which it must have.
  [[nodiscard]] Indices columns_of(const Scope& variables) const;
};

/// The IR from `normalize` to `partition`. Variables keep the ids that they have in the `Instance`.
struct Tables {
  ValueLists domains;
  std::vector<Table> tables;
  /// After `partition`, per table: the variables of its first factor, ascending. The others make up the
  /// second factor. Empty for a table that stays whole.
  std::vector<Scope> splits;
};

/// A variable of the binary CSP whose values are the rows of a table.
struct Factor {
  Table table;
  Indices mapped;            // the columns that a mapping constraint ties to their variable
  Index constraint = kNone;  // the source constraint, if this factor is the whole of it
};

/// A binary constraint. Its scope holds nodes: variable ids first, then factors.
struct Link {
  Table table;
  Index constraint = kNone;
};

/// The IR from `factor` on.
struct BinaryCsp {
  ValueLists domains;
  std::vector<Factor> factors;
  std::vector<Link> links;
  std::vector<Scope> source_scopes;
  std::vector<uint32_t> source_lines;  // of the same constraints

  [[nodiscard]] VarId node_of_factor(size_t factor) const {
    return static_cast<VarId>(domains.size() + factor);
  }
  [[nodiscard]] bool is_factor(VarId node) const { return node >= domains.size(); }
  [[nodiscard]] const Factor& factor_at(VarId node) const { return factors[node - domains.size()]; }
  [[nodiscard]] size_t size_of(VarId node) const;
};

/// An order of the variables in which to walk over the tables' tries, and the tables as they were then.
struct Walk {
  static constexpr size_t kMaxValues = 64;

  Scope order;
  double expected_reads;
  size_t max_bytes;  // of the tries
  ValueLists domains;
  std::vector<Table> tables;
};

/// Both the IR of an instance without solutions, and what a pass throws on finding one.
struct Refuted {};

/// An instance on its way through the passes.
struct Unit {
  Instance instance;  // keeps the variables to the end; `normalize` takes the constraints
  /// The files, then nothing beyond `instance`, then the passes' own forms.
  std::variant<Source, std::monostate, Tables, BinaryCsp, Refuted> ir;
  PrimitiveSet primitives = {};   // from `lower` on
  std::optional<Walk> walk = {};  // from `order` on
  bool is_relaxed = false;        // from `relax` on
  /// From `dominate` on: clauses that give the eliminated variables their values. From the last to the first,
  /// each that a solution violates makes its first literal true.
  std::vector<BooleanClause> extension = {};
};

/// Per variable, ascending: the constraints on it, of `count`. `scope_of(constraint)` is null for one to
/// leave out.
template <class ScopeOf>
std::vector<Indices> constraints_per_variable(size_t variables, size_t count, const ScopeOf& scope_of) {
  std::vector<Indices> found(variables);
  for (Index constraint = 0; constraint < count; ++constraint) {
    if (const Scope* const scope = scope_of(constraint)) {
      for (const VarId variable : *scope) found[variable].push_back(constraint);
    }
  }
  return found;
}

Indices domain_sizes(const ValueLists& domains, const Scope& scope);

/// As a real number, since it easily passes 64 bits.
double product(const Indices& sizes);

/// Whether the table rules out no tuple of variables with those sizes.
bool allows_everything(const Table& table, const Indices& sizes);

/// The variables of `scope` that are not in the ascending `part`, ascending.
Scope remainder(const Scope& scope, const Scope& part);

}  // namespace becc
