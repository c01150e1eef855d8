#include "runtime/questions/prices.hpp"

#include "runtime/questions/optimum.hpp"
#include "runtime/questions/solve.hpp"

namespace becc::rt {

PriceList::PriceList(const Image& image, std::span<const Price> prices)
    : image_(image), by_node_(image.variable_nodes()) {
  constexpr Int128 kMaxInAll = Int128{1} << 60;
  Int128 in_all = 0;
  for (const auto& [number, value, amount] : prices) {
    image.require_declared(number, value);
    in_all += amount < 0 ? -Int128{amount} : amount;
    if (in_all > kMaxInAll) throw Error(Error::Kind::kUsage, "the prices add up to more than 2^60");
    by_variable_[number][value] += amount;
  }
  for (const auto& [number, amounts] : by_variable_) {
    const format::Variable& variable = image.variables[number];
    if (variable.node == kNone) continue;
    for (const auto& [value, amount] : amounts) {
      if (image.is_bound(variable.node)) {
        by_node_[variable.node].emplace_back(value, amount);
        continue;
      }
      const std::span<const Value> values = image.values_of(variable);
      const auto found = std::ranges::lower_bound(values, value);
      if (found != values.end() && *found == value)
        by_node_[variable.node].emplace_back(found - values.begin(), amount);
    }
  }
}

bool PriceList::has_priced_bounds_variable() const {
  return !std::all_of(by_node_.begin() + image_.first_bound(), by_node_.end(),
                      [](const auto& own) { return own.empty(); });
}

Optimum PriceList::any_solution(Portfolio& portfolio, const Subproblem& assumed) const {
  std::optional<Translated> translated = portfolio.prepare(assumed);
  const Status status = translated ? solve_alone(portfolio, translated->decisions) : Status::kUnsatisfiable;
  if (!translated || status != Status::kSatisfiable) return {status};
  Optimum found{status, std::move(translated->values)};
  read_solution(image_, portfolio.leader().domains(), found.values);
  for (const auto& [number, amounts] : by_variable_) {
    const auto priced = amounts.find(found.values[number]);
    if (priced != amounts.end() && image_.variables[number].node != kNone) found.cost += priced->second;
  }
  return found;
}

PriceList::Sum PriceList::add_sum(ImageExtender& extender) const {
  Sum sum{};
  for (Node node = 0; node < by_node_.size(); ++node) {
    if (by_node_[node].empty()) continue;
    std::vector<Value> amounts(image_.node_sizes[node]);
    for (const auto& [index, amount] : by_node_[node]) amounts[static_cast<size_t>(index)] = amount;
    sum.range.low += std::ranges::min(amounts);
    sum.range.high += std::ranges::max(amounts);
    sum.terms.push_back({extender.add_mapped(node, amounts), 1});
  }
  return sum;
}

Image PriceList::within_budget(Value most) const {
  if (image_.meta.refuted != 0) return image_;
  for (const auto& [number, amounts] : by_variable_) {
    const format::Variable& variable = image_.variables[number];
    if (variable.node == kNone || image_.is_bound(variable.node))
      throw Error(Error::Kind::kUsage, "a budget cannot include the prices of " +
                                           std::string(image_.string(variable.name)) +
                                           ", which is a range or in no constraint");
  }
  ImageExtender extender(image_);
  const auto [terms, range] = add_sum(extender);
  if (most >= range.high) return image_;
  extender.add_at_most(terms, std::max(most, range.low - 1));
  Image narrowed = std::move(extender).finish();
  narrowed.graph = {};
  return narrowed;
}

Optimum PriceList::minimize_by_search(Portfolio& portfolio, const Subproblem& assumed) const {
  if (has_priced_bounds_variable())
    throw Error(
        Error::Kind::kUsage,
        "prices on a range need a decision graph, and that needs more than the memory allowed for counting");
  ImageExtender extender(image_);
  auto [terms, range] = add_sum(extender);
  const ViewId cost = extender.add_bounds_variable(range.low, range.high);
  terms.push_back({negated(cost), 1});
  extender.add_at_most(terms, 0);
  for (LinearTerm& term : terms) term.view = negated(term.view);
  extender.add_at_most(terms, 0);
  extender.minimize(cost);
  return optimize(Model(std::move(extender).finish()), portfolio, assumed, {});
}

void PriceList::settle_free_variables(const Subproblem& assumed, Optimum& optimum) const {
  if (optimum.status != Status::kSatisfiable) {
    optimum.bound.reset();
    return;
  }
  for (const auto& [number, amounts] : by_variable_) {
    if (image_.variables[number].node != kNone) continue;
    const Objective lowest{number, Sense::kMinimize};
    Subproblem unpriced = assumed;
    std::pair best(INT64_MAX, Value{0});
    for (const auto& [value, amount] : amounts) {
      Subproblem chosen = assumed;
      chosen.assumptions.push_back({number, value, true});
      if (extreme_allowed(image_, chosen, lowest)) best = std::min(best, {amount, value});
      unpriced.assumptions.push_back({number, value, false});
    }
    if (const std::optional<Value> value = extreme_allowed(image_, unpriced, lowest))
      best = std::min(best, {0, *value});
    optimum.values[number] = best.second;
    optimum.cost += best.first;
    if (optimum.bound) *optimum.bound += best.first;
  }
}

}  // namespace becc::rt
