#include "passes/lowering/to_tables/declared_domains.hpp"

#include <algorithm>
#include <set>

#include "frontend/text/error.hpp"
#include "runtime/parameters/parameters.hpp"

namespace becc {
namespace {

/// The values in a column; all values if it has a star.
ValueSet column_values(const Tuples& tuples, size_t column) {
  std::vector<Value> values(tuples.size());
  for (size_t row = 0; row < values.size(); ++row) values[row] = tuples.at(row, column);
  const bool starred = std::ranges::count(values, kAny<Value>) > 0;
  return starred ? ValueSet().complement() : ValueSet::of(std::move(values));
}

}  // namespace

DeclaredDomains::DeclaredDomains(const Instance& instance) : instance_(instance) {
  for (const Variable& variable : instance.variables) narrowed_.push_back(variable.domain);
  std::map<std::pair<const Tuples*, size_t>, ValueSet> columns;
  for (const Constraint& constraint : instance.constraints) {
    if (const auto* unary = std::get_if<Membership>(&constraint.form)) {
      restrict_to(unary->variable, unary->supports ? *unary->values : unary->values->complement());
    }
    const auto* table = std::get_if<Extension>(&constraint.form);
    for (size_t column = 0; table != nullptr && table->supports && column < table->scope.size(); ++column) {
      const VarId variable = table->scope[column];
      if (set(variable).size() <= params.domain_cut_to_columns) continue;
      const auto [entry, is_new] = columns.try_emplace({table->tuples.get(), column});
      if (is_new) entry->second = column_values(*table->tuples, column);
      restrict_to(variable, entry->second);
    }
  }
}

void DeclaredDomains::restrict_to(VarId variable, const ValueSet& allowed) {
  ValueSet rest = set(variable).intersect(allowed);
  if (rest.empty()) throw Refuted();
  if (rest == set(variable)) return;
  while (narrowed_.size() <= variable) narrowed_.push_back(instance_.variables[narrowed_.size()].domain);
  narrowed_[variable] = std::make_shared<const ValueSet>(std::move(rest));
  if (variable < by_variable_.size()) by_variable_[variable] = nullptr;
}

ValueList DeclaredDomains::values(VarId variable) {
  if (variable >= by_variable_.size()) by_variable_.resize(instance_.variables.size());
  if (by_variable_[variable]) return by_variable_[variable];
  ValueList& domain = spelled_out_[set(variable)];
  if (!domain) {
    domain = at_line(instance_.variables[variable].line,
                     [&] { return std::make_shared<const std::vector<Value>>(set(variable).values()); });
  }
  return by_variable_[variable] = domain;
}

double DeclaredDomains::bytes_needed(const PrimitiveSet& primitives) const {
  // Equal domains share their values, but each variable has a flag per value while tuples are pruned.
  std::set<const ValueSet*> distinct;
  double bytes = 0;
  for (VarId variable = 0; variable < instance_.variables.size(); ++variable) {
    if (!instance_.variables[variable].constrained || primitives.bounds_variables.contains(variable))
      continue;
    at_line(instance_.variables[variable].line, [&] { set(variable).require_listable(); });
    const size_t per_value = distinct.insert(&set(variable)).second ? 1 + sizeof(Value) : 1;
    bytes += static_cast<double>(set(variable).size()) * static_cast<double>(per_value);
  }
  return bytes;
}

}  // namespace becc
