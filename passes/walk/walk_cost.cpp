#include "passes/walk/walk_cost.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <ranges>

#include "frontend/text/stop.hpp"
#include "runtime/parameters/parameters.hpp"

namespace becc::passes {
namespace {

constexpr double kMinDensity = 1e-300;

/// How many different prefixes of each length below the arity the rows have. Too many, unless they are
/// sorted.
std::vector<size_t> prefix_counts(const Relation& relation) {
  std::vector<size_t> counts{1};
  std::vector<uint8_t> is_new(relation.rows());
  for (size_t column = 0; column + 1 < relation.arity(); ++column) {
    relation.read(column, [&, flags = is_new.data()](auto cells) {
      uint32_t changes = 0;
      for (size_t row = 1; row < cells.size(); ++row)
        changes += flags[row] |= static_cast<uint8_t>(cells[row] != cells[row - 1]);
      counts.push_back(changes + 1);
    });
  }
  return counts;
}

/// The chance that two rows agree in each column, from a sample.
std::vector<double> agreements(const Relation& relation) {
  const size_t stride = relation.rows() / params.walk_sample_rows | 1;
  std::vector<double> chances;
  for (size_t column = 0; column < relation.arity(); ++column) {
    std::array<double, Walk::kMaxValues> counts{};
    double agreeing = 0;
    double pairs = 0;
    double seen = 0;
    for (size_t row = 0; row < relation.rows(); row += stride) {
      agreeing += counts[relation.at(row, column)]++;
      pairs += seen++;
    }
    chances.push_back(agreeing / std::max(pairs, 1.0));
  }
  return chances;
}

struct Profile {
  std::vector<size_t> prefixes;
  std::vector<double> agreements;
};
using Profiles = std::map<const Relation*, Profile>;

/// Per variable: with how many equally likely values its tables' rows would agree as often as they do. A few
/// common values, such as vowels, make it far fewer than it has.
std::vector<double> effective_sizes(const Tables& ir, const Profiles& profiles) {
  std::vector<double> sizes(ir.domains.size());
  std::vector<double> columns(sizes.size());
  for (const Table& table : ir.tables) {
    for (size_t column = 0; column < table.arity() && !table.negative; ++column) {
      sizes[table.scope[column]] += profiles.at(table.relation.get()).agreements[column];
      ++columns[table.scope[column]];
    }
  }
  for (VarId variable = 0; variable < sizes.size(); ++variable) {
    const auto whole = static_cast<double>(ir.domains[variable] ? ir.domains[variable]->size() : 0);
    const bool is_skewed = sizes[variable] * whole > 1.2 * columns[variable];
    sizes[variable] = is_skewed ? columns[variable] / sizes[variable] : whole;
  }
  return sizes;
}

}  // namespace

WalkCost::Curve::Curve(const std::function<double(double)>& function) {
  for (int step = 0; step <= static_cast<int>((kHigh - kLow) * kSteps) + 1; ++step)
    points_.push_back(static_cast<float>(function(kLow + static_cast<float>(step) / kSteps)));
}

inline float WalkCost::Curve::operator()(float x) const {
  const float position = (std::clamp(x, kLow, kHigh) - kLow) * kSteps;
  const auto step = static_cast<int>(position);
  const float* const point = points_.data() + step;
  return point[0] + (point[1] - point[0]) * (position - static_cast<float>(step)) + std::min(x - kLow, 0.0F);
}

WalkCost::WalkCost(const Tables& ir)
    : share_of_prefixes_([](double rows) { return std::log(-std::expm1(-std::exp(rows))); }),
      keeps_a_value_(Walk::kMaxValues + 1),
      columns_of_(ir.domains.size()),
      variables_(ir.domains.size()) {
  Profiles profiles;
  for (const Table& table : ir.tables) {
    heed_stop();
    if (!profiles.contains(table.relation.get()))
      profiles[table.relation.get()] = {prefix_counts(*table.relation), agreements(*table.relation)};
  }
  const std::vector<double> sizes = effective_sizes(ir, profiles);
  for (VarId variable = 0; variable < ir.domains.size(); ++variable) {
    if (!ir.domains[variable]) continue;
    const double size = std::round(sizes[variable]);
    Curve& curve = keeps_a_value_[static_cast<size_t>(size)];
    if (curve.empty())
      curve = Curve(
          [&](double share) { return std::log1p(-std::pow(1 - std::exp(std::min(share, 0.0)), size)); });
    variables_[variable] = {static_cast<float>(std::log(sizes[variable])), &curve};
    solutions_ += variables_[variable].size;
  }
  for (const Table& table : ir.tables) add_table(table, sizes, profiles[table.relation.get()].prefixes);
}

void WalkCost::add_table(const Table& table, const std::vector<double>& sizes,
                         const std::vector<size_t>& prefixes) {
  double tuples = 1;
  for (size_t column = 0; column < table.arity(); tuples *= sizes[table.scope[column++]]) {
    columns_of_[table.scope[column]].push_back(
        {static_cast<Index>(complete_.size()), static_cast<Index>(leading_shares_.size())});
    const double share = table.negative ? 1 : static_cast<double>(prefixes[column]) / tuples;
    leading_shares_.push_back(static_cast<float>(std::log(std::clamp(share, kMinDensity, 1.0))));
  }
  const double listed = static_cast<double>(table.rows()) / tuples;
  const double density = std::clamp(table.negative ? 1 - listed : listed, kMinDensity, 1 - 1e-9);
  // The rate of a Poisson process that leaves that share of the tuples with a row.
  const auto rate = static_cast<float>(std::log(-std::log1p(-density)));
  complete_.push_back({rate, share_of_prefixes_(rate), 0});
  solutions_ += complete_.back().share;
}

double WalkCost::expected_solutions() const { return std::exp(double{solutions_}); }

inline float WalkCost::add_share(VariableState& variable, float share) {
  const float before = variable.survival;
  variable.survival = (*variable.keeps_a_value)(variable.share += share);
  return variable.survival - before;
}

/// From the last variable back, so that each table's next variable is known.
double WalkCost::of(const Scope& order) {
  constexpr float kSlight = 0.01F;
  tables_ = complete_;
  float nodes = solutions_;
  double total = 0;
  for (const VarId id : std::views::reverse(order)) {
    VariableState& variable = variables_[id];
    float allowed = 0;
    for (const Column column : columns_of_[id]) {
      TableState& table = tables_[column.table];
      if (table.next_share != 0) nodes += add_share(variables_[table.next], -table.next_share);
      const Index leading = std::min(table.leading, column.leading);
      const float share =
          table.share < -kSlight
              ? std::min(share_of_prefixes_(table.rows_per_prefix += variable.size), leading_shares_[leading])
              : 0;
      table = {table.rows_per_prefix, share, table.share - share, id, leading};
      allowed += table.next_share;
    }
    variable.share = variable.survival = 0;
    nodes += add_share(variable, allowed) - allowed - variable.size;
    total +=
        std::exp(double{nodes}) * (params.walk_reads_per_node + static_cast<double>(columns_of_[id].size()));
  }
  return total;
}

}  // namespace becc::passes
