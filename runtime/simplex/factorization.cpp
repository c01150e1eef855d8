// Gaussian elimination that takes singletons first, and then the sparsest column, with threshold pivoting
// (Suhl and Suhl, ORSA J. Computing 1990).
#include "runtime/simplex/factorization.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace becc::rt {
namespace {

constexpr uint32_t kNoPivotYet = Factorization::kDependent - 1;
constexpr uint32_t kNowhere = UINT32_MAX;
constexpr double kRoundingNoise = 1e-14;
constexpr double kSingular = 1e-10;
/// A pivot is at least this share of the largest entry in its column.
constexpr double kPivotThreshold = 0.1;

}  // namespace

void Factorization::Etas::clear() {
  pivots.clear();
  entries.clear();
}

void Factorization::Etas::close(uint32_t index, double value) {
  const uint32_t first = pivots.empty() ? 0 : pivots.back().end;
  if (first < entries.size() || value != 1)
    pivots.push_back({index, first, static_cast<uint32_t>(entries.size()), 1 / value});
}

inline uint32_t Factorization::Etas::scatter(const Pivot& pivot, std::span<double> vector) const {
  if (std::abs(vector[pivot.index]) <= kRoundingNoise) return 1;
  const double value = vector[pivot.index] *= pivot.inverse;
  for (uint32_t at = pivot.first; at < pivot.end; ++at)
    vector[entries[at].index] -= entries[at].value * value;
  return 3 + pivot.end - pivot.first;
}

inline uint32_t Factorization::Etas::gather(const Pivot& pivot, std::span<double> vector) const {
  double value = vector[pivot.index];
  for (uint32_t at = pivot.first; at < pivot.end; ++at)
    value -= entries[at].value * vector[entries[at].index];
  vector[pivot.index] = value * pivot.inverse;
  return 3 + pivot.end - pivot.first;
}

void Factorization::solve(std::span<double> vector) const {
  uint64_t steps = 0;
  for (const Etas::Pivot& pivot : lower_.pivots) steps += lower_.scatter(pivot, vector);
  for (size_t number = upper_by_column_.pivots.size(); number-- > 0;)
    steps += upper_by_column_.scatter(upper_by_column_.pivots[number], vector);
  uint64_t on_updates = 0;
  for (const Etas::Pivot& pivot : updates_.pivots) on_updates += updates_.scatter(pivot, vector);
  update_steps_ += on_updates;
  steps_ += steps + on_updates;
}

void Factorization::solve_transposed(std::span<double> vector) const {
  uint64_t steps = 0;
  for (size_t number = updates_.pivots.size(); number-- > 0;)
    steps += updates_.gather(updates_.pivots[number], vector);
  update_steps_ += steps;
  for (const Etas::Pivot& pivot : upper_by_row_.pivots) steps += upper_by_row_.scatter(pivot, vector);
  for (size_t number = lower_.pivots.size(); number-- > 0;)
    steps += lower_.gather(lower_.pivots[number], vector);
  steps_ += steps;
}

void Factorization::update(uint32_t position, const SparseVector& solved) {
  double pivot = 0;
  for (const Nonzero& entry : solved) {
    if (entry.index == position) {
      pivot = entry.value;
    } else {
      updates_.entries.push_back(entry);
    }
  }
  updates_.close(position, pivot);
}

uint64_t Factorization::take_steps() { return std::exchange(steps_, 0); }

std::vector<uint32_t> Factorization::factorize(std::span<const SparseVector* const> columns,
                                               const std::vector<bool>& is_unit) {
  const uint64_t before = steps_;
  load(columns, is_unit);
  for (size_t left = columns.size(); left > 0; --left) {
    const auto [row, column] = choose_pivot();
    positions_[column] = row;
    if (row != kDependent) {
      eliminate(row, column);
      continue;
    }
    for (const uint32_t other : rows_of_column_[column])
      std::erase_if(rows_[other],
                    [dropped = column](const Nonzero& entry) { return entry.index == dropped; });
  }
  store_upper();
  update_steps_ = 0;
  factorizing_steps_ = 2 * (steps_ - before);  // the simplex then computes its values anew
  return positions_;
}

void Factorization::load(std::span<const SparseVector* const> columns, const std::vector<bool>& is_unit) {
  for (Etas* const etas : {&lower_, &upper_by_column_, &upper_by_row_, &updates_}) etas->clear();
  is_row_done_ = is_unit;
  rows_.resize(is_unit.size());
  for (SparseVector& row : rows_) row.clear();
  rows_of_column_.resize(std::max(rows_of_column_.size(), columns.size()));
  counts_.resize(columns.size());
  positions_.assign(columns.size(), kNoPivotYet);
  places_.assign(columns.size(), kNowhere);
  open_columns_.resize(columns.size());
  std::iota(open_columns_.begin(), open_columns_.end(), 0);
  singleton_rows_.clear();
  singleton_columns_.clear();
  diagonal_.clear();
  last_count_ = 2;
  for (uint32_t column = 0; column < columns.size(); ++column) {
    rows_of_column_[column].clear();
    for (const auto [row, value] : *columns[column]) {
      rows_[row].push_back({column, value});
      if (!is_unit[row]) rows_of_column_[column].push_back(row);
    }
    counts_[column] = static_cast<uint32_t>(rows_of_column_[column].size());
    if (counts_[column] == 1) singleton_columns_.push_back(column);
    steps_ += 20 + 12 * columns[column]->size();
  }
  for (uint32_t row = 0; row < rows_.size(); ++row) {
    if (is_unit[row]) diagonal_.push_back({row, 1});
    if (!is_unit[row] && rows_[row].size() == 1) singleton_rows_.push_back(row);
  }
  steps_ += 20 * rows_.size();
}

double Factorization::value_at(uint32_t row, uint32_t column) const {
  const auto found = std::ranges::find(rows_[row], column, &Nonzero::index);
  steps_ += static_cast<uint64_t>(found - rows_[row].begin()) + 2;
  return found->value;
}

uint32_t Factorization::sparsest_stable_row(uint32_t column) const {
  double largest = 0;
  for (const uint32_t row : rows_of_column_[column]) {
    if (!is_row_done_[row]) largest = std::max(largest, std::abs(value_at(row, column)));
  }
  uint32_t best = kDependent;
  for (const uint32_t row : rows_of_column_[column]) {
    if (is_row_done_[row] || (best != kDependent && rows_[row].size() >= rows_[best].size())) continue;
    if (std::abs(value_at(row, column)) >= std::max(kPivotThreshold * largest, kSingular)) best = row;
  }
  return best;
}

/// A row, or `kDependent`, and a column.
std::pair<uint32_t, uint32_t> Factorization::choose_pivot() {
  while (!singleton_columns_.empty()) {
    const uint32_t column = singleton_columns_.back();
    singleton_columns_.pop_back();
    if (positions_[column] == kNoPivotYet) return {sparsest_stable_row(column), column};
  }
  while (!singleton_rows_.empty()) {
    const uint32_t row = singleton_rows_.back();
    singleton_rows_.pop_back();
    if (!is_row_done_[row] && rows_[row].size() == 1 && std::abs(rows_[row][0].value) > kSingular)
      return {row, rows_[row][0].index};
  }
  uint32_t sparsest = kNowhere;
  for (size_t at = open_columns_.size();
       at-- > 0 && (sparsest == kNowhere || counts_[sparsest] > last_count_); ++steps_) {
    if (const uint32_t column = open_columns_[at]; positions_[column] != kNoPivotYet) {
      open_columns_[at] = open_columns_.back();
      open_columns_.pop_back();
    } else if (sparsest == kNowhere || counts_[column] < counts_[sparsest]) {
      sparsest = column;
    }
  }
  // Counts seldom fall, so the next search ends at a column that is as sparse as this one.
  last_count_ = std::max(counts_[sparsest], 2U);
  return {sparsest_stable_row(sparsest), sparsest};
}

void Factorization::leave_column(uint32_t column) {
  if (--counts_[column] == 1) singleton_columns_.push_back(column);
}

void Factorization::eliminate(uint32_t row, uint32_t column) {
  const auto found = std::ranges::find(rows_[row], column, &Nonzero::index);
  const double pivot = std::exchange(*found, rows_[row].back()).value;
  rows_[row].pop_back();
  is_row_done_[row] = true;
  diagonal_.push_back({row, pivot});
  for (const uint32_t target : rows_of_column_[column]) {
    if (!is_row_done_[target]) subtract_row(target, row, column, pivot);
  }
  lower_.close(row, 1);
  for (const Nonzero& entry : rows_[row]) leave_column(entry.index);
}

void Factorization::subtract_row(uint32_t target, uint32_t source, uint32_t column, double pivot) {
  SparseVector& own = rows_[target];
  const auto found = std::ranges::find(own, column, &Nonzero::index);
  const double factor = std::exchange(*found, own.back()).value / pivot;
  own.pop_back();
  steps_ += 8 + own.size() / 2;
  if (std::abs(factor) > kRoundingNoise) lower_.entries.push_back({target, factor});
  if (std::abs(factor) > kRoundingNoise && !rows_[source].empty()) {
    for (uint32_t place = 0; place < own.size(); ++place) places_[own[place].index] = place;
    for (const auto [other, value] : rows_[source]) {
      if (places_[other] != kNowhere) {
        own[places_[other]].value -= factor * value;
        continue;
      }
      own.push_back({other, -factor * value});
      rows_of_column_[other].push_back(target);
      ++counts_[other];
    }
    for (const Nonzero& entry : own) places_[entry.index] = kNowhere;
    steps_ += 2 * (own.size() + rows_[source].size());
  }
  if (own.size() == 1) singleton_rows_.push_back(target);
}

void Factorization::store_upper() {
  transposed_.resize(rows_.size());
  for (SparseVector& column : transposed_) column.clear();
  for (const auto [row, pivot] : diagonal_) {
    for (const auto [column, value] : rows_[row]) {
      if (positions_[column] == kDependent || std::abs(value) <= kRoundingNoise) continue;
      upper_by_row_.entries.push_back({positions_[column], value});
      transposed_[positions_[column]].push_back({row, value});
    }
    upper_by_row_.close(row, pivot);
    upper_by_column_.entries.insert(upper_by_column_.entries.end(), transposed_[row].begin(),
                                    transposed_[row].end());
    upper_by_column_.close(row, pivot);
  }
}

}  // namespace becc::rt
