#include "passes/costs/cost_network.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "frontend/text/stop.hpp"
#include "runtime/parameters/parameters.hpp"

namespace becc::passes {

CostNetworkBuilder::CostNetworkBuilder(const Tables& ir, const RowCosts& costs) : ir_(ir), costs_(costs) {
  for (const auto& [table, of_rows] : costs) {
    for (const VarId variable : ir.tables[table].scope) ++uses_[variable];
  }
}

Scope CostNetworkBuilder::shared_scope(Index table) const {
  Scope scope = ir_.tables[table].scope;
  std::erase_if(scope, [&](VarId variable) { return uses_.at(variable) == 1; });
  std::ranges::sort(scope);
  return scope;
}

bool CostNetworkBuilder::fits(const std::function<bool(VarId)>& has_costs) const {
  const auto is_own_cost = [&](VarId variable) { return uses_.at(variable) == 1 && has_costs(variable); };
  size_t weighted_pairs = 0;
  size_t cells = 0;
  for (const auto& [table, of_rows] : costs_) {
    const Scope scope = shared_scope(table);
    if (scope.size() > 2) return false;
    if (scope.size() < 2) continue;
    cells += ir_.domains[scope[0]]->size() * ir_.domains[scope[1]]->size();
    weighted_pairs += std::ranges::any_of(ir_.tables[table].scope, is_own_cost) ? 1 : 0;
  }
  const auto items = std::ranges::count_if(uses_, [](const auto& use) { return use.second > 1; });
  return std::cmp_greater(weighted_pairs, items) && cells <= params.price_max_cells &&
         costs_.size() <= PrimitiveSet::kMaxCostFunctions;
}

Costs CostNetworkBuilder::projected(Index id) const {
  const Table& table = ir_.tables[id];
  const Scope scope = shared_scope(id);
  const Indices columns = table.columns_of(scope);
  size_t size = 1;
  for (const VarId variable : scope) size *= ir_.domains[variable]->size();
  Costs least(size, PrimitiveSet::kMaxCost);
  for (size_t row = 0; const Value cost : costs_.at(id)) {
    size_t tuple = 0;
    for (size_t each = 0; each < scope.size(); ++each)
      tuple = tuple * ir_.domains[scope[each]]->size() + table.relation->at(row, columns[each]);
    least[tuple] = std::min(least[tuple], cost);
    ++row;
  }
  return least;
}

Primitive CostNetworkBuilder::build(ViewId limit, Value coefficient, Value constant,
                                    PrimitiveSet& set) const {
  Primitive network{Primitive::Kind::kCostNetwork, {limit}, {coefficient, constant}};
  std::map<VarId, Value> items;
  for (const auto& [variable, uses] : uses_) {
    if (uses == 1) continue;
    items.emplace(variable, std::ssize(items));
    const ValueList& values = ir_.domains[variable];
    Mapping positions{values, Costs(values->size()), {0, std::ssize(*values) - 1}, true};
    std::iota(positions.outputs.begin(), positions.outputs.end(), 0);
    network.operands.push_back(2 * static_cast<ViewId>(set.views.size()));
    set.views.push_back(
        {ViewDefinition::Kind::kMapped, variable, 0, std::make_shared<const Mapping>(positions)});
  }
  // The costs of a table that shares only one variable go into that variable's first function.
  const auto plus = [](Value a, Value b) { return std::min(a + b, PrimitiveSet::kMaxCost); };
  std::map<VarId, Costs> unary;
  for (const auto& [table, of_rows] : costs_) {
    const Scope scope = shared_scope(table);
    if (scope.size() != 1) continue;
    Costs& own = unary.try_emplace(scope[0], ir_.domains[scope[0]]->size()).first->second;
    std::ranges::transform(own, projected(table), own.begin(), plus);
  }
  for (const auto& [table, of_rows] : costs_) {
    heed_stop();
    const Scope scope = shared_scope(table);
    if (scope.size() != 2) continue;
    const size_t columns = ir_.domains[scope[1]]->size();
    Costs costs = projected(table);
    for (const VarId variable : scope) {
      const auto own = unary.extract(variable);
      for (size_t cell = 0; own && cell < costs.size(); ++cell)
        costs[cell] = plus(costs[cell], own.mapped()[variable == scope[0] ? cell / columns : cell % columns]);
    }
    network.parameters.insert(network.parameters.end(),
                              {items.at(scope[0]), items.at(scope[1]), std::ssize(*ir_.domains[scope[0]]),
                               static_cast<Value>(columns)});
    network.parameters.insert(network.parameters.end(), costs.begin(), costs.end());
  }
  return network;
}

}  // namespace becc::passes
