// Dual steepest edge pricing, and a ratio test with bound flipping and Harris's tolerances. The costs are
// perturbed, since all but one are zero (Koberstein, 2005).
#include "runtime/simplex/dual_simplex.hpp"

#include <algorithm>
#include <cmath>
#include <random>
#include <utility>

#include "runtime/parameters/parameters.hpp"

namespace becc::rt {
namespace {

constexpr double kPrimalTolerance = 1e-7;
constexpr double kDualTolerance = 1e-9;
constexpr double kLeastPivot = 1e-8;
constexpr double kGoodPivot = 1e-4;
constexpr double kDropped = 1e-13;
constexpr double kLeastWeight = 1e-4;

void collect_nonzeros(std::span<const double> dense, SparseVector& sparse) {
  sparse.clear();
  for (uint32_t index = 0; index < dense.size(); ++index) {
    if (std::abs(dense[index]) > kDropped) sparse.push_back({index, dense[index]});
  }
}

}  // namespace

DualSimplex::DualSimplex(std::span<const Bounds> columns, uint32_t goal, double sign,
                         std::function<void(uint64_t)> charge)
    : goal_(goal),
      sign_(sign),
      charge_(std::move(charge)),
      columns_(columns.size()),
      dense_pivot_row_(columns.size()) {
  constexpr double kNarrow = 100;
  std::minstd_rand random;
  for (const Bounds& bounds : columns) {
    const double noise = 1 + static_cast<double>(random()) / std::minstd_rand::max();
    variables_.push_back({.bounds = bounds,
                          .cost = params.simplex_perturbation * noise /
                                  std::max(1.0, (bounds.upper - bounds.lower) / kNarrow)});
  }
  if (goal != kNoGoal) variables_[goal].cost = sign;
}

void DualSimplex::add_row(SparseVector entries, Bounds bounds) {
  constexpr double kLargestEntry = 1e3;
  double least = std::numeric_limits<double>::max();
  double most = kLeastPivot;
  for (const Nonzero& entry : entries) {
    least = std::min(least, std::abs(entry.value));
    most = std::max(most, std::abs(entry.value));
  }
  // A power of two changes no digit.
  const double scale =
      std::exp2(-std::round(std::log2(std::max(std::sqrt(least * most), most / kLargestEntry))));
  const auto row = static_cast<uint32_t>(rows_.size());
  for (Nonzero& entry : entries) columns_[entry.index].push_back({row, entry.value *= scale});
  rows_.push_back(std::move(entries));
  scales_.push_back(scale);
  variables_.push_back({.bounds = {-scale * bounds.upper, -scale * bounds.lower}, .position = row});
  is_factorized_ = false;
}

void DualSimplex::remove_rows(const std::vector<bool>& is_removed) {
  for (SparseVector& column : columns_) column.clear();
  uint32_t kept = 0;
  for (uint32_t row = 0; row < rows_.size(); ++row) {
    if (is_removed[row]) continue;
    for (const auto [column, value] : rows_[row]) columns_[column].push_back({kept, value});
    steps_ += 4 * rows_[row].size();
    std::swap(rows_[kept], rows_[row]);
    scales_[kept] = scales_[row];
    variables_[slack_of(kept++)] = variables_[slack_of(row)];
  }
  rows_.resize(kept);
  scales_.resize(kept);
  variables_.resize(slack_of(kept));
  is_factorized_ = false;
}

inline void DualSimplex::add_column_to(std::span<double> dense, uint32_t variable, double factor) const {
  if (variable >= columns_.size()) {
    dense[variable - columns_.size()] += factor;
    return;
  }
  for (const auto [row, value] : columns_[variable]) dense[row] += factor * value;
}

void DualSimplex::refactorize() {
  std::vector<uint32_t> basic;
  std::vector<const SparseVector*> matrix;
  for (uint32_t column = 0; column < columns_.size(); ++column) {
    if (!is_basic(column)) continue;
    basic.push_back(column);
    matrix.push_back(&columns_[column]);
  }
  std::vector<bool> is_unit(rows_.size());
  basis_.resize(rows_.size());
  for (uint32_t row = 0; row < rows_.size(); ++row) {
    is_unit[row] = is_slack(row);
    basis_[row] = slack_of(row);
  }
  const std::vector<uint32_t> positions = factorization_.factorize(matrix, is_unit);
  for (size_t number = 0; number < basic.size(); ++number) {
    variables_[basic[number]].position = kNonbasic;
    if (positions[number] != Factorization::kDependent) basis_[positions[number]] = basic[number];
  }
  for (uint32_t position = 0; position < basis_.size(); ++position)
    variables_[basis_[position]].position = position;
  dense_.resize(rows_.size());
  dense_inverse_row_.resize(rows_.size());
  is_factorized_ = true;
  compute_reduced_costs();
}

void DualSimplex::compute_reduced_costs() {
  for (uint32_t position = 0; position < basis_.size(); ++position)
    dense_[position] = variables_[basis_[position]].cost;
  factorization_.solve_transposed(dense_);
  for (Variable& variable : variables_) variable.reduced_cost = variable.cost;
  for (uint32_t row = 0; row < rows_.size(); ++row) {
    if (dense_[row] == 0) continue;
    variables_[slack_of(row)].reduced_cost -= dense_[row];
    for (const auto [column, value] : rows_[row]) variables_[column].reduced_cost -= dense_[row] * value;
    steps_ += 2 * rows_[row].size();
  }
  for (const uint32_t variable : basis_) variables_[variable].reduced_cost = 0;
  steps_ += 3 * variables_.size();
}

/// Puts each nonbasic variable at the bound that its reduced cost asks for. A slight error shifts its cost
/// instead.
void DualSimplex::compute_values() {
  std::ranges::fill(dense_, 0);
  for (uint32_t number = 0; number < variables_.size(); ++number) {
    Variable& variable = variables_[number];
    if (variable.position != kNonbasic) continue;
    const double error = variable.is_at_upper ? variable.reduced_cost : -variable.reduced_cost;
    if (error > 10 * kDualTolerance) {
      variable.is_at_upper = !variable.is_at_upper;
    } else if (error > 0) {
      variable.cost -= std::exchange(variable.reduced_cost, 0);
    }
    variable.value = variable.is_at_upper ? variable.bounds.upper : variable.bounds.lower;
    if (variable.value != 0) add_column_to(dense_, number, -variable.value);
  }
  factorization_.solve(dense_);
  for (uint32_t position = 0; position < basis_.size(); ++position)
    variables_[basis_[position]].value = dense_[position];
  steps_ += 4 * variables_.size();
}

DualSimplex::Status DualSimplex::solve(const Limits& limits) {
  ray_sign_ = 0;
  for (uint64_t spent = 0;;) {
    if (factorization_.update_count() >= params.simplex_max_updates || factorization_.is_worn())
      is_factorized_ = false;
    if (const bool was_factorized = is_factorized_; !was_factorized || spent == 0) {
      if (!was_factorized) refactorize();
      compute_values();
    }
    const uint64_t steps = std::exchange(steps_, 0) + factorization_.take_steps() + 1;
    charge_(steps);
    if (goal_value() > limits.cutoff) return Status::kCutOff;
    const uint32_t position = choose_leaving();
    if (position == kNonbasic) return Status::kOptimal;
    if (spent += steps; spent > limits.steps) return Status::kUnfinished;
    if (const std::optional<Status> end = iterate(position)) return *end;
  }
}

uint32_t DualSimplex::choose_leaving() const {
  uint32_t best = kNonbasic;
  double best_merit = 0;
  for (uint32_t position = 0; position < basis_.size(); ++position) {
    const Variable& variable = variables_[basis_[position]];
    const double excess =
        std::max(variable.bounds.lower - variable.value, variable.value - variable.bounds.upper);
    if (excess <= kPrimalTolerance || excess * excess <= best_merit * variable.weight) continue;
    best = position;
    best_merit = excess * excess / variable.weight;
  }
  return best;
}

void DualSimplex::compute_inverse_row(uint32_t position) {
  std::ranges::fill(dense_inverse_row_, 0);
  dense_inverse_row_[position] = 1;
  factorization_.solve_transposed(dense_inverse_row_);
  collect_nonzeros(dense_inverse_row_, inverse_row_);
}

void DualSimplex::compute_pivot_row() {
  pivot_row_.clear();
  for (const auto [row, factor] : inverse_row_) {
    for (const auto [column, value] : rows_[row]) {
      if (dense_pivot_row_[column] == 0) pivot_row_.push_back({column, 0});
      dense_pivot_row_[column] += factor * value;
    }
    steps_ += 2 * rows_[row].size();
  }
  size_t kept = 0;
  for (const Nonzero& entry : pivot_row_) {
    const double value = std::exchange(dense_pivot_row_[entry.index], 0);
    if (std::abs(value) > kDropped && !is_basic(entry.index)) pivot_row_[kept++] = {entry.index, value};
  }
  steps_ += 8 * (pivot_row_.size() + inverse_row_.size());
  pivot_row_.resize(kept);
  for (const auto [row, factor] : inverse_row_) {
    if (!is_slack(row)) pivot_row_.push_back({slack_of(row), factor});
  }
}

void DualSimplex::list_breakpoints(double direction) {
  breakpoints_.clear();
  for (const auto [number, value] : pivot_row_) {
    const Variable& variable = variables_[number];
    const double side = variable.is_at_upper ? -1 : 1;
    const double slope = side * direction * value;
    if (slope > kLeastPivot && variable.bounds.lower < variable.bounds.upper)
      breakpoints_.push_back({std::max(side * variable.reduced_cost, 0.0) / slope, slope, number});
  }
  std::ranges::make_heap(breakpoints_, std::greater<>(), &Breakpoint::ratio);
  steps_ += 6 * breakpoints_.size();
}

/// Passes groups of breakpoints that are equal within the tolerance, while flipping them leaves the row
/// infeasible. Returns `kNonbasic` if even all of them do.
uint32_t DualSimplex::choose_entering(double infeasibility) {
  flips_.clear();
  Breakpoint safe{0, 0, kNonbasic};  // the last good pivot, and the flips before its group
  size_t safe_flips = 0;
  while (!breakpoints_.empty()) {
    const size_t flips_before = flips_.size();
    Breakpoint best{0, 0, kNonbasic};
    // The test lets a ratio that is no number pass, so that each group takes at least one.
    for (double limit = breakpoints_.front().ratio + kDualTolerance / breakpoints_.front().slope;
         !breakpoints_.empty() && !(breakpoints_.front().ratio > limit); breakpoints_.pop_back()) {
      std::ranges::pop_heap(breakpoints_, std::greater<>(), &Breakpoint::ratio);
      const Breakpoint& next = breakpoints_.back();
      limit = std::min(limit, next.ratio + kDualTolerance / next.slope);
      infeasibility -=
          next.slope * (variables_[next.variable].bounds.upper - variables_[next.variable].bounds.lower);
      flips_.push_back(next.variable);
      if (next.slope > best.slope) best = next;
      steps_ += 20;
    }
    if (best.slope >= kGoodPivot || safe.slope < kGoodPivot)
      std::tie(safe, safe_flips) = std::pair(best, flips_before);
    if (infeasibility > kPrimalTolerance) continue;
    flips_.resize(safe_flips);
    return safe.variable;
  }
  return kNonbasic;
}

void DualSimplex::flip_bounds() {
  if (flips_.empty()) return;
  std::ranges::fill(dense_, 0);
  for (const uint32_t number : flips_) {
    Variable& variable = variables_[number];
    variable.is_at_upper = !variable.is_at_upper;
    const double before =
        std::exchange(variable.value, variable.is_at_upper ? variable.bounds.upper : variable.bounds.lower);
    add_column_to(dense_, number, variable.value - before);
  }
  factorization_.solve(dense_);
  for (uint32_t position = 0; position < basis_.size(); ++position) {
    if (dense_[position] != 0) variables_[basis_[position]].value -= dense_[position];
  }
  steps_ += basis_.size();
}

/// Nothing if it should go on.
std::optional<DualSimplex::Status> DualSimplex::iterate(uint32_t position) {
  constexpr double kDrift = 1e-6;
  steps_ += 100 + 4 * basis_.size();
  const Variable& leaving = variables_[basis_[position]];
  const bool is_above = leaving.value > leaving.bounds.upper;
  compute_inverse_row(position);
  compute_pivot_row();
  list_breakpoints(is_above ? 1 : -1);
  const uint32_t entering =
      choose_entering(is_above ? leaving.value - leaving.bounds.upper : leaving.bounds.lower - leaving.value);
  if (entering == kNonbasic) {
    ray_sign_ = is_above ? -1 : 1;
    return Status::kInfeasible;
  }
  std::ranges::fill(dense_, 0);
  add_column_to(dense_, entering, 1);
  factorization_.solve(dense_);
  const double by_row = std::ranges::find(pivot_row_, entering, &Nonzero::index)->value;
  if (!(std::abs(dense_[position] - by_row) <= kDrift * std::abs(by_row))) {
    is_factorized_ = false;
    if (factorization_.update_count() > 0) return std::nullopt;
    // Even a fresh factorization is of no use, so the basis is given up.
    for (uint32_t number = 0; number < variables_.size(); ++number)
      variables_[number].position = number < columns_.size() ? kNonbasic : 0;
    return Status::kUnstable;
  }
  collect_nonzeros(dense_, pivot_column_);
  flip_bounds();
  pivot(position, entering, is_above);
  return std::nullopt;
}

void DualSimplex::pivot(uint32_t position, uint32_t entering, bool leaves_at_upper) {
  Variable& in = variables_[entering];
  Variable& out = variables_[basis_[position]];
  const double element = std::ranges::find(pivot_column_, position, &Nonzero::index)->value;
  if ((in.is_at_upper ? in.reduced_cost : -in.reduced_cost) > 0) in.cost -= std::exchange(in.reduced_cost, 0);
  const double dual_step = in.reduced_cost / element;
  for (const auto [number, value] : pivot_row_) variables_[number].reduced_cost -= dual_step * value;
  in.reduced_cost = 0;
  out.reduced_cost = -dual_step;

  double norm = 0;
  for (const Nonzero& entry : inverse_row_) norm += entry.value * entry.value;
  factorization_.solve(dense_inverse_row_);
  const double bound = leaves_at_upper ? out.bounds.upper : out.bounds.lower;
  const double primal_step = (out.value - bound) / element;
  for (const auto [row, value] : pivot_column_) {
    Variable& basic = variables_[basis_[row]];
    const double ratio = value / element;
    basic.value -= primal_step * value;
    basic.weight =
        std::max(kLeastWeight, basic.weight + ratio * (ratio * norm - 2 * dense_inverse_row_[row]));
  }
  steps_ += 8 * pivot_column_.size();
  in.value += primal_step;
  in.weight = std::max(kLeastWeight, norm / (element * element));
  in.position = position;
  out.value = bound;
  out.is_at_upper = leaves_at_upper;
  out.position = kNonbasic;
  basis_[position] = entering;
  factorization_.update(position, pivot_column_);
}

SparseVector DualSimplex::certificate() const {
  SparseVector weights;
  if (ray_sign_ != 0) {
    for (const auto [row, value] : inverse_row_) weights.push_back({row, ray_sign_ * value * scales_[row]});
    return weights;
  }
  for (uint32_t row = 0; row < rows_.size(); ++row) {
    if (const double dual = variables_[slack_of(row)].reduced_cost; std::abs(dual) > kDropped)
      weights.push_back({row, dual * scales_[row]});
  }
  return weights;
}

SparseVector DualSimplex::tableau_row(uint32_t column) {
  ray_sign_ = 0;
  compute_inverse_row(variables_[column].position);
  steps_ += rows_.size();
  SparseVector weights = inverse_row_;
  for (Nonzero& weight : weights) weight.value *= scales_[weight.index];
  return weights;
}

}  // namespace becc::rt
