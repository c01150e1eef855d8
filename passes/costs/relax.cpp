// Solves the linear relaxation once, and adds up its inequalities with their dual values as weights. That one
// redundant sum gives search the relaxation's bound, and its reduced costs, with no simplex at run time. The
// weights are rounded and the sum is exact, so the solver's errors can weaken it but never make it false.
#include <algorithm>
#include <cmath>
#include <set>

#include "passes/costs/inequalities.hpp"
#include "passes/costs/linear_program.hpp"
#include "passes/costs/passes.hpp"
#include "runtime/parameters/parameters.hpp"

namespace becc::passes {
namespace {

/// The inequalities are its first rows. A table is a mixture of its rows.
class Relaxation {
 public:
  Relaxation(const Unit& unit, const std::vector<Inequality>& rows, size_t room)
      : unit_(unit), ir_(std::get<Tables>(unit.ir)) {
    for (const Inequality& row : rows)
      program_.add_row(-LinearProgram::kInfinite, static_cast<double>(row.limit));
    column_of(unit.instance.objective->variable, unit.instance.objective->maximizes ? -1 : 1);
    for (int number = 0; const Inequality& row : rows) {
      for (const auto& [variable, index, coefficient] : row.terms)
        add(number, index == kNone ? column_of(variable) : first_test_of(variable) + static_cast<int>(index),
            static_cast<double>(coefficient));
      ++number;
    }
    for (const Table& table : ir_.tables) {
      if (table.is_plain() && entries_ + 2 * table.relation->cells() < room) add_table(table);
    }
  }

  [[nodiscard]] LinearProgram::Duals solve() const {
    return program_.minimize(static_cast<int>(params.relax_effort / (entries_ + 1000)));
  }

 private:
  void add(int row, int column, double coefficient) {
    program_.add(row, column, coefficient);
    ++entries_;
  }

  int column_of(VarId variable, double cost = 0) {
    const auto [entry, is_new] = columns_.try_emplace(variable);
    const auto [low, high] = bounds_in(unit_, variable);
    if (is_new)
      entry->second = program_.add_column(static_cast<double>(low), static_cast<double>(high), cost);
    return entry->second;
  }

  /// A column per value follows.
  int first_test_of(VarId variable) {
    if (const auto known = first_tests_.find(variable); known != first_tests_.end()) return known->second;
    const int one_value = program_.add_row(1, 1);
    const int its_mean = program_.add_row(0, 0);
    add(its_mean, column_of(variable), -1);
    for (const Value value : *ir_.domains[variable]) {
      const int test = program_.add_column(0, 1);
      first_tests_.emplace(variable, test);
      add(one_value, test, 1);
      add(its_mean, test, static_cast<double>(value));
    }
    return first_tests_.at(variable);
  }

  void add_table(const Table& table) {
    std::vector<int> shares(table.rows());
    for (int& share : shares) share = program_.add_column(0, 1);
    for (size_t column = 0; const VarId variable : table.scope) {
      std::vector<int> marginals(ir_.domains[variable]->size());
      for (int test = first_test_of(variable); int& marginal : marginals)
        add(marginal = program_.add_row(0, 0), test++, -1);
      for (size_t row = 0; row < table.rows(); ++row)
        add(marginals[table.relation->at(row, column)], shares[row], 1);
      ++column;
    }
  }

  const Unit& unit_;
  const Tables& ir_;
  LinearProgram program_;
  std::map<VarId, int> columns_;
  std::map<VarId, int> first_tests_;
  size_t entries_ = 0;
};

double magnitude_of(const Unit& unit, const Inequality& row) {
  double total = std::abs(static_cast<double>(row.limit));
  for (const auto& [variable, index, coefficient] : row.terms)
    total += std::abs(static_cast<double>(coefficient)) *
             static_cast<double>(1 + extent_in(unit, {variable, index, 1}).magnitude());
  return total;
}

/// A weighted sum of inequalities, gathered by variable.
class Combination {
 public:
  void add(const Inequality& row, Value weight) {
    limit_ += weight * static_cast<Value>(row.limit);
    for (const auto& [variable, index, coefficient] : row.terms)
      coefficients_[variable][index] += weight * static_cast<Value>(coefficient);
  }

  /// Terms that vary by less than `noise` count as their least.
  void post(Unit& unit, Value noise) const {
    PrimitiveSet& set = unit.primitives;
    Primitive sum{.kind = Primitive::Kind::kLinearLessEqual,
                  .line = unit.instance.variables[unit.instance.objective->variable].line};
    Value limit = limit_;
    for (const auto& [variable, own] : coefficients_) {
      const bool is_linear = own.begin()->first == kNone;
      const Value slope = is_linear ? own.begin()->second : 1;
      ViewDefinition view{ViewDefinition::Kind::kShifted, variable};
      if (!is_linear)
        view = {ViewDefinition::Kind::kMapped, variable, 0,
                mapping_of(std::get<Tables>(unit.ir).domains[variable], own)};
      const auto [low, high] = is_linear ? bounds_in(unit, variable) : view.mapping->bounds;
      if (std::abs(slope) * high - std::abs(slope) * low <= noise) {
        limit -= std::min(slope * low, slope * high);
        continue;
      }
      sum.operands.push_back(2 * static_cast<ViewId>(set.views.size()) + (slope < 0 ? 1 : 0));
      sum.parameters.push_back(std::abs(slope));
      set.views.push_back(view);
    }
    sum.parameters.push_back(limit);
    set.primitives.push_back(std::move(sum));
  }

 private:
  /// Per index; the last, kNone, is the slope.
  using Coefficients = std::map<Index, Value>;

  static std::shared_ptr<const Mapping> mapping_of(const ValueList& inputs, const Coefficients& own) {
    std::vector<Value> outputs = *inputs;
    for (Value& output : outputs) output *= own.contains(kNone) ? own.at(kNone) : 0;
    for (const auto& [index, coefficient] : own) {
      if (index != kNone) outputs[index] += coefficient;
    }
    const auto [low, high] = std::ranges::minmax(outputs);
    return std::make_shared<const Mapping>(Mapping{inputs, std::move(outputs), {low, high}, false});
  }

  std::map<VarId, Coefficients> coefficients_;
  Value limit_ = 0;
};

void post_combination(Unit& unit, const std::vector<Inequality>& rows,
                      const std::vector<double>& dual_values) {
  constexpr double kTiny = 1e-9;
  constexpr double kPreferredTotal = 2e11;  // small enough for `price`
  constexpr double kMaxTotal = 1e17;
  double total = 0;
  size_t used = 0;
  for (size_t row = 0; row < rows.size(); ++row) {
    if (!(dual_values[row] > kTiny)) continue;
    total += dual_values[row] * magnitude_of(unit, rows[row]);
    ++used;
  }
  const double scale = std::exp2(std::clamp(std::floor(std::log2(kPreferredTotal / total)), 16.0, 24.0));
  // Rounding can double a weight.
  if (used < 2 || !(2 * scale * total < kMaxTotal)) return;
  Combination combination;
  for (size_t row = 0; row < rows.size(); ++row) {
    if (dual_values[row] * scale >= 0.5) combination.add(rows[row], std::llround(dual_values[row] * scale));
  }
  combination.post(unit, static_cast<Value>(params.relax_noise * scale));
}

/// A variable that is tested for one value needs a column for each.
void drop_rows_past_columns(const Tables& ir, std::vector<Inequality>& rows, size_t max_columns) {
  std::set<VarId> tested;
  size_t columns = 0;
  const auto first_too_many = std::ranges::find_if(rows, [&](const Inequality& row) {
    for (const auto& [variable, index, coefficient] : row.terms) {
      if (index != kNone && tested.insert(variable).second) columns += ir.domains[variable]->size();
    }
    return columns > max_columns;
  });
  rows.erase(first_too_many, rows.end());
}

}  // namespace

void relax(Unit& unit, const CompileOptions& /*options*/) {
  constexpr double kMaxMagnitude = 1e12;
  if (!unit.instance.objective) return;
  const SourceObjective& objective = *unit.instance.objective;
  std::vector<Inequality> rows = inequalities_of(unit, params.relax_max_terms);
  std::erase_if(rows, [&](const Inequality& row) { return magnitude_of(unit, row) > kMaxMagnitude; });
  drop_rows_past_columns(std::get<Tables>(unit.ir), rows, 4 * params.relax_max_terms);
  const auto on_objective = static_cast<size_t>(std::ranges::count_if(rows, [&](const Inequality& row) {
    return std::ranges::count(row.terms, objective.variable, &Inequality::Term::variable) > 0;
  }));
  if (on_objective == 0 || rows.size() <= 2) return;
  const auto [min_cost, dual_values] = Relaxation(unit, rows, params.relax_max_terms).solve();
  const Interval known = bounds_in(unit, objective.variable);
  if (min_cost > static_cast<double>(objective.maximizes ? -known.high : known.low) + 0.01)
    post_combination(unit, rows, dual_values);
}

}  // namespace becc::passes
