// Costs on pairs of variables, as a primitive that shifts them during search.
#pragma once

#include <functional>

#include "passes/costs/cost_shifting.hpp"

namespace becc::passes {

/// The tables as functions of the variables that they share.
class CostNetworkBuilder {
 public:
  CostNetworkBuilder(const Tables& ir, const RowCosts& costs);

  /// Whether they make a weighted binary problem with several cycles. On a tree, shifting once is enough.
  /// `has_costs` says which variables are terms of the sum.
  [[nodiscard]] bool fits(const std::function<bool(VarId)>& has_costs) const;
  /// `constant + costs <= coefficient * limit`. It adds its views to the set.
  [[nodiscard]] Primitive build(ViewId limit, Value coefficient, Value constant, PrimitiveSet& set) const;

 private:
  [[nodiscard]] Scope shared_scope(Index table) const;
  /// The least cost of each tuple of the table's shared variables, the last varying fastest.
  [[nodiscard]] Costs projected(Index id) const;

  const Tables& ir_;
  const RowCosts& costs_;
  std::map<VarId, size_t> uses_;
};

}  // namespace becc::passes
