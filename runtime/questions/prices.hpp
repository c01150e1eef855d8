// Prices per value, given at the time of asking.
#pragma once

#include <map>

#include "runtime/counting/sampler.hpp"
#include "runtime/file/image_extender.hpp"
#include "runtime/questions/portfolio.hpp"

namespace becc::rt {

class PriceList {
 public:
  /// Throws `Error` for a value that was not declared, or amounts that could overflow.
  PriceList(const Image& image, std::span<const Price> prices);

  [[nodiscard]] const NodePrices& by_node() const { return by_node_; }
  [[nodiscard]] bool has_priced_bounds_variable() const;
  /// With its cost, to fall back on after a limit.
  [[nodiscard]] Optimum any_solution(Portfolio& portfolio, const Subproblem& assumed) const;
  /// By branch and bound, on the problem with the sum of the prices as its objective. Throws `Error` if a
  /// bounds variable has a price.
  [[nodiscard]] Optimum minimize_by_search(Portfolio& portfolio, const Subproblem& assumed) const;
  /// The problem without the solutions that cost more. Throws `Error` for a price on a bounds variable, or on
  /// one in no constraint.
  [[nodiscard]] Image within_budget(Value most) const;
  /// Gives each variable in no constraint its cheapest value, and adds that to the cost and the bound.
  void settle_free_variables(const Subproblem& assumed, Optimum& optimum) const;

 private:
  struct Sum {
    std::vector<LinearTerm> terms;
    ValueRange range;
  };

  Sum add_sum(ImageExtender& extender) const;

  const Image& image_;
  std::map<size_t, std::map<Value, Value>> by_variable_;
  NodePrices by_node_;
};

}  // namespace becc::rt
