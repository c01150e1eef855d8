#include "passes/ir/verify.hpp"

#include <algorithm>
#include <set>
#include <stdexcept>

namespace becc {
namespace {

void require(bool holds, const char* invariant) {
  if (!holds) throw std::logic_error(std::string("broken invariant: ") + invariant);
}

void verify_domains(const Unit& unit, const ValueLists& domains) {
  const Instance& instance = unit.instance;
  require(domains.size() == instance.variables.size(), "one domain per variable");
  for (size_t variable = 0; variable < domains.size(); ++variable) {
    const ValueList& domain = domains[variable];
    require((domain != nullptr) == (instance.variables[variable].constrained &&
                                    !unit.primitives.bounds_variables.contains(static_cast<VarId>(variable))),
            "constrained variables have values, unless they are ranges");
    if (!domain) continue;
    require(!domain->empty(), "domains are not empty");
    require(std::adjacent_find(domain->begin(), domain->end(), std::greater_equal<>()) == domain->end(),
            "values ascend");
    for (const Value value : *domain)
      require(instance.variables[variable].domain->contains(value), "values are declared");
  }
}

void verify_table(const Table& table, const Indices& sizes) {
  require(table.arity() >= 2 && table.arity() == table.relation->arity(),
          "a table has a column per variable");
  require(std::set(table.scope.begin(), table.scope.end()).size() == table.arity(),
          "a scope repeats no variable");
  require(!table.negative || table.is_edge(), "only binary tables without stars are negative");
  require(table.negative || table.rows() > 0, "a positive table has rows");
  std::set<Indices> rows;
  bool starred = false;
  for (size_t row = 0; row < table.rows(); ++row) {
    Indices tuple;
    for (size_t column = 0; column < table.arity(); ++column) {
      tuple.push_back(table.relation->at(row, column));
      starred |= tuple.back() == kStar<Index>;
      require(tuple.back() == kStar<Index> || tuple.back() < sizes[column], "cells index their domain");
    }
    require(rows.insert(tuple).second, "rows are distinct");
  }
  require(starred == table.relation->starred(), "a relation knows whether it has stars");
}

void verify_tables(const Tables& ir) {
  for (const Table& table : ir.tables) verify_table(table, domain_sizes(ir.domains, table.scope));
  require(ir.splits.empty() || ir.splits.size() == ir.tables.size(), "one split per table");
  for (size_t table = 0; table < ir.splits.size(); ++table) {
    const Scope& part = ir.splits[table];
    if (part.empty()) continue;
    const size_t rest = remainder(ir.tables[table].scope, part).size();
    require(std::is_sorted(part.begin(), part.end()), "a part is sorted");
    require(rest > 0 && rest + part.size() == ir.tables[table].arity(),
            "a part is a proper subset of its scope");
    require(ir.tables[table].is_plain(), "only plain tables split");
  }
}

void verify_binary_csp(const BinaryCsp& ir) {
  const auto names_a_source = [&](Index constraint) {
    return constraint == kNone || constraint < ir.source_scopes.size();
  };
  for (const Factor& factor : ir.factors) {
    verify_table(factor.table, domain_sizes(ir.domains, factor.table.scope));
    require(!factor.table.negative && names_a_source(factor.constraint), "a factor lists tuples of a source");
  }
  for (const auto& [table, constraint] : ir.links) {
    require(table.is_edge() && names_a_source(constraint), "a link is a binary table of a source");
    verify_table(table, {static_cast<Index>(ir.size_of(table.scope[0])),
                         static_cast<Index>(ir.size_of(table.scope[1]))});
  }
}

void verify_primitives(const Unit& unit) {
  const PrimitiveSet& set = unit.primitives;
  const auto is_bounds_variable = [&](VarId variable) { return set.bounds_variables.contains(variable); };
  for (const ViewDefinition& view : set.views)
    require(view.kind == ViewDefinition::Kind::kShifted || !is_bounds_variable(view.variable),
            "a range has only shifted views");
  for (const Primitive& primitive : set.primitives) {
    require(std::ranges::all_of(primitive.operands,
                                [&](ViewId operand) { return operand / 2 < set.views.size(); }),
            "operands are views");
    require(primitive.kind <= Primitive::Kind::kEqual || primitive.condition.is(true),
            "only sums and equalities have conditions");
  }
  for (const Constraint& constraint : unit.instance.constraints) {
    if (const auto* table = std::get_if<Extension>(&constraint.form))
      require(std::ranges::none_of(table->scope, is_bounds_variable), "no range is in a table");
  }
}

}  // namespace

void verify(const Unit& unit) {
  verify_primitives(unit);
  if (const auto* tables = std::get_if<Tables>(&unit.ir)) {
    verify_domains(unit, tables->domains);
    verify_tables(*tables);
  } else if (const auto* csp = std::get_if<BinaryCsp>(&unit.ir)) {
    verify_domains(unit, csp->domains);
    verify_binary_csp(*csp);
  }
}

}  // namespace becc
