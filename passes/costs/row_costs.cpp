// Bounds an objective by the rows of tables. Its sum alone sees only each term's cheapest value. This gives
// the tables on those terms a column for the cost of each row, and adds a redundant sum over those columns.
// Costs on pairs of variables become a cost network instead.
#include <algorithm>
#include <numeric>
#include <set>

#include "frontend/instance/extent.hpp"
#include "frontend/text/stop.hpp"
#include "passes/costs/cost_network.hpp"
#include "passes/costs/cost_shifting.hpp"
#include "passes/costs/passes.hpp"
#include "runtime/parameters/parameters.hpp"

namespace becc::passes {
namespace {

/// Costs are counted in these parts of 1, so that dividing them loses little.
constexpr Value kCostScale = 1 << 12;

/// A few levels, from the lowest cost on, with about as many rows each.
Costs levels_of(Costs costs) {
  std::ranges::sort(costs);
  Costs levels = costs;
  levels.erase(std::unique(levels.begin(), levels.end()), levels.end());
  if (levels.size() <= params.price_levels) return levels;
  // Half of them are the very lowest, which decide whether a near-optimal bound is met.
  levels.resize(params.price_levels / 2);
  const auto rest = std::span(std::ranges::upper_bound(costs, levels.back()), costs.end());
  for (size_t level = 0; level < params.price_levels / 2; ++level) {
    if (const Value cost = rest[level * rest.size() / (params.price_levels / 2)]; cost > levels.back())
      levels.push_back(cost);
  }
  return levels;
}

/// A sum as its least value, plus what each value of some variables adds to that, plus other terms.
struct SplitSum {
  Value minimum = 0;
  std::map<VarId, Costs> of_values;
  Primitive rest;
};

class RowCostBounder {
 public:
  explicit RowCostBounder(Unit& unit)
      : instance_(unit.instance), ir_(std::get<Tables>(unit.ir)), set_(unit.primitives) {
    // Search branches on a cost column, so one solution must mean one row.
    const auto is_determined = [&](VarId variable) { return instance_.variables[variable].determined; };
    tables_on_ = constraints_per_variable(ir_.domains.size(), ir_.tables.size(), [&](Index id) {
      const Table& table = ir_.tables[id];
      return table.is_plain() && std::ranges::all_of(table.scope, is_determined) ? &table.scope : nullptr;
    });
    for (size_t number = 0; number < set_.primitives.size(); ++number) {
      const Primitive& sum = set_.primitives[number];
      if (sum.kind == Primitive::Kind::kLinearLessEqual && sum.condition.is(true)) sums_.push_back(number);
    }
  }

  /// The sums that bound the variable on the side of its optimum, and then those that bound their terms.
  void bound_sums_on(VarId variable, bool from_above, size_t depth) {
    if (!seen_.insert(variable).second) return;
    // The last sum is that of `relax`, if it made one.
    for (auto next = sums_.rbegin(); next != sums_.rend() && budget_ > 0; ++next) {
      heed_stop();
      const Primitive& sum = set_.primitives[*next];
      budget_ -= std::ssize(sum.operands);
      if (std::ranges::none_of(sum.operands, [&](ViewId operand) {
            return view(operand).variable == variable &&
                   view(operand).kind == ViewDefinition::Kind::kShifted && (operand % 2 == 0) == from_above;
          }))
        continue;
      const Primitive copy = sum;
      if (bound_by_rows(copy, variable)) return;
      for (const ViewId term : copy.operands) {
        if (depth > 0 && set_.bounds_variables.contains(view(term).variable))
          bound_sums_on(view(term).variable, term % 2 == 1, depth - 1);
      }
    }
  }

 private:
  [[nodiscard]] const ViewDefinition& view(ViewId operand) const { return set_.views[operand / 2]; }

  [[nodiscard]] bool is_small(const Primitive& sum) const {
    constexpr double kMax = 1e12;
    static_assert(kMax < static_cast<double>(PrimitiveSet::kMaxCost));
    double total = std::abs(static_cast<double>(sum.parameters.back()));
    for (size_t term = 0; term < sum.operands.size(); ++term) {
      const ViewDefinition& own = view(sum.operands[term]);
      const Interval bounds = own.mapping ? own.mapping->bounds
                              : own.variable == kNone
                                  ? Interval{0, 0}
                                  : Interval{instance_.variables[own.variable].domain->min(),
                                             instance_.variables[own.variable].domain->max()};
      total += static_cast<double>(sum.parameters[term]) *
               (std::max(-static_cast<double>(bounds.low), static_cast<double>(bounds.high)) +
                std::abs(static_cast<double>(own.argument)) + 1);
    }
    return total < kMax;
  }

  /// Scaled.
  [[nodiscard]] SplitSum split(const Primitive& sum, VarId head) const {
    SplitSum costs{.rest = {.kind = Primitive::Kind::kLinearLessEqual, .line = sum.line}};
    for (size_t term = 0; term < sum.operands.size(); ++term) {
      const ViewId operand = sum.operands[term];
      const VarId variable = view(operand).variable;
      const Value coefficient = kCostScale * sum.parameters[term];
      if (variable == kNone || variable == head || tables_on_[variable].empty()) {
        costs.rest.operands.push_back(operand);
        costs.rest.parameters.push_back(coefficient);
        continue;
      }
      Costs& own = costs.of_values[variable];
      own.resize(ir_.domains[variable]->size());
      for (size_t index = 0; const Value value : *ir_.domains[variable])
        own[index++] += (operand % 2 == 0 ? coefficient : -coefficient) * view(operand).at(value);
    }
    for (auto& [variable, own] : costs.of_values) {
      const Value least = std::ranges::min(own);
      for (Value& cost : own) cost -= least;
      costs.minimum += least;
    }
    return costs;
  }

  /// The tables nearest to those variables. Each variable's costs go to the first of its tables.
  [[nodiscard]] RowCosts costs_of_rows(const std::map<VarId, Costs>& of_values, size_t& cells) const {
    Scope reached;
    for (const auto& [variable, own] : of_values) reached.push_back(variable);
    std::set<VarId> known(reached.begin(), reached.end());
    RowCosts costs;
    for (size_t next = 0; next < reached.size(); ++next) {
      const VarId variable = reached[next];
      for (const Index id : tables_on_[variable]) {
        const Table& table = ir_.tables[id];
        if (cells + table.relation->cells() > params.price_max_cells ||
            !costs.try_emplace(id, table.rows()).second)
          continue;
        cells += table.relation->cells();
        std::ranges::copy_if(table.scope, std::back_inserter(reached),
                             [&](VarId each) { return known.insert(each).second; });
      }
      const auto host =
          std::ranges::find_if(tables_on_[variable], [&](Index id) { return costs.contains(id); });
      if (next >= of_values.size() || host == tables_on_[variable].end()) continue;
      const Table& table = ir_.tables[*host];
      table.relation->read(table.columns_of({variable}).front(), [&](auto values) {
        const Costs& own = of_values.at(variable);
        for (auto cost = costs[*host].begin(); const Index value : values) *cost++ += own[value];
      });
    }
    return costs;
  }

  bool bound_by_rows(const Primitive& sum, VarId head) {
    if (!is_small(sum)) return false;
    auto [minimum, of_values, bound] = split(sum, head);
    if (of_values.size() < 2) return false;
    Int128 mean_above_minimum = 0;
    for (const auto& [variable, own] : of_values)
      mean_above_minimum += std::accumulate(own.begin(), own.end(), Int128{0}) / std::ssize(own);
    size_t cells = 1;
    RowCosts costs = costs_of_rows(of_values, cells);
    const size_t rounds =
        std::min(params.price_max_rounds, 1 + static_cast<size_t>(std::max<int64_t>(budget_, 0)) / cells);
    budget_ -= static_cast<int64_t>(rounds * cells);
    const Value gain = shift_costs(ir_, costs, rounds);
    const auto is_a_term = [&, &terms = of_values](VarId each) { return terms.contains(each); };
    if (const CostNetworkBuilder network(ir_, costs);
        gain >= kCostScale && bound.operands.size() == 1 && network.fits(is_a_term)) {
      const Value constant = minimum + gain - kCostScale * sum.parameters.back();
      set_.primitives.push_back(
          network.build(negated(bound.operands[0]), bound.parameters[0], constant, set_));
      set_.primitives.back().line = bound.line;
      return true;
    }
    // The columns slow propagation down, so the bound must gain a good part of what a random choice costs.
    if (gain < std::max<Int128>(kCostScale / 2, mean_above_minimum / params.price_gain_divisor)) return false;
    Int128 total = gain;
    for (const auto& [table, of_rows] : costs) total += std::ranges::max(of_rows);
    if (total > PrimitiveSet::kMaxTotal / 2) return false;
    for (const auto& [table, of_rows] : costs) {
      if (std::ranges::max(of_rows) < kCostScale / params.price_gain_divisor) continue;
      bound.operands.push_back(add_cost_column(table, of_rows));
      bound.parameters.push_back(1);
    }
    bound.parameters.push_back(kCostScale * sum.parameters.back() - minimum - gain);
    set_.primitives.push_back(std::move(bound));
    return true;
  }

  /// Its values are the costs, rounded down to a few levels.
  ViewId add_cost_column(Index id, const Costs& costs) {
    Table& table = ir_.tables[id];
    const Costs levels = levels_of(costs);
    const size_t widest =
        std::max<size_t>(std::ranges::max(domain_sizes(ir_.domains, table.scope)), levels.size());
    Relation with_costs(table.arity() + 1, table.rows(), widest);
    for (size_t column = 0; column <= table.arity(); ++column) {
      with_costs.write(column, [&]<class Cell>(std::span<Cell> cells) {
        for (size_t row = 0; row < cells.size(); ++row) {
          cells[row] =
              column < table.arity()
                  ? static_cast<Cell>(table.relation->at(row, column))
                  : static_cast<Cell>(std::ranges::upper_bound(levels, costs[row]) - levels.begin() - 1);
        }
      });
    }
    table.relation = share(std::move(with_costs));
    table.scope.push_back(instance_.add_auxiliary(ValueSet::of(levels), table.line));
    ir_.domains.push_back(std::make_shared<const Costs>(levels));
    tables_on_.push_back({id});
    set_.views.push_back({ViewDefinition::Kind::kShifted, table.scope.back()});
    return 2 * static_cast<ViewId>(set_.views.size() - 1);
  }

  Instance& instance_;
  Tables& ir_;
  PrimitiveSet& set_;
  std::vector<size_t> sums_;        // those without a condition, from before this pass
  std::vector<Indices> tables_on_;  // per variable: those that may get costs
  std::set<VarId> seen_;
  int64_t budget_ = params.price_effort;  // in cells and terms
};

}  // namespace

void bound_by_row_costs(Unit& unit, const CompileOptions& /*options*/) {
  if (const auto& objective = unit.instance.objective)
    RowCostBounder(unit).bound_sums_on(objective->variable, objective->maximizes, params.price_depth);
}

}  // namespace becc::passes
