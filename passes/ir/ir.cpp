#include "passes/ir/ir.hpp"

#include <algorithm>

namespace becc {

Indices Table::columns_of(const Scope& variables) const {
  Indices columns;
  columns.reserve(variables.size());
  for (const VarId variable : variables) {
    columns.push_back(static_cast<Index>(std::find(scope.begin(), scope.end(), variable) - scope.begin()));
  }
  return columns;
}

size_t BinaryCsp::size_of(VarId node) const {
  if (is_factor(node)) return factor_at(node).table.rows();
  return domains[node] ? domains[node]->size() : 0;
}

Indices domain_sizes(const ValueLists& domains, const Scope& scope) {
  Indices sizes;
  sizes.reserve(scope.size());
  for (const VarId variable : scope) sizes.push_back(static_cast<Index>(domains[variable]->size()));
  return sizes;
}

double product(const Indices& sizes) {
  double result = 1;
  for (const Index size : sizes) result *= size;
  return result;
}

bool allows_everything(const Table& table, const Indices& sizes) {
  if (table.negative) return table.rows() == 0;
  return table.is_plain() && static_cast<double>(table.rows()) == product(sizes);
}

Scope remainder(const Scope& scope, const Scope& part) {
  Scope rest = scope;
  std::erase_if(rest, [&](VarId variable) { return std::binary_search(part.begin(), part.end(), variable); });
  std::sort(rest.begin(), rest.end());
  return rest;
}

}  // namespace becc
