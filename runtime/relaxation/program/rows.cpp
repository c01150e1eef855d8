#include "runtime/relaxation/program/rows.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace becc::rt {
namespace {

constexpr double kMaxRowMagnitude = 0x1p61;

/// One step down of a term whose coefficient passes the excess satisfies the row, and the excess does as
/// well.
void tighten_coefficients(WideInequality& inequality, const ColumnBox& box, Int128 excess) {
  for (auto& [column, coefficient] : inequality.terms) {
    const Int128 spare = coefficient - std::clamp(coefficient, -excess, excess);
    coefficient -= spare;
    inequality.limit -= spare * (spare > 0 ? box[column].high : box[column].low);
  }
}

}  // namespace

double WideInequality::magnitude(const ColumnBox& box) const {
  double total = std::abs(static_cast<double>(limit));
  for (const auto& [column, coefficient] : terms)
    total += std::abs(static_cast<double>(coefficient)) *
             (1 + static_cast<double>(std::max(-box[column].low, box[column].high)));
  return total;
}

Int128 WideInequality::greatest_activity(const ColumnBox& box) const {
  Int128 total = 0;
  for (const auto& [column, coefficient] : terms)
    total += coefficient * (coefficient > 0 ? box[column].high : box[column].low);
  return total;
}

void Accumulator::add(uint32_t column, Int128 coefficient) {
  if (column >= coefficients_.size()) coefficients_.resize(2 * size_t{column} + 1);
  if (coefficients_[column] == 0) touched_.push_back(column);
  coefficients_[column] += coefficient;
}

void Accumulator::add_row(const Row& row, int64_t weight) {
  for (const auto [column, coefficient] : row.terms) add(column, Int128{coefficient} * weight);
  constant_ -= Int128{weight} * (weight > 0 ? row.upper : row.lower);
}

WideInequality Accumulator::take() {
  WideInequality sum{{}, -std::exchange(constant_, 0)};
  sum.terms.reserve(touched_.size());
  for (const uint32_t column : touched_) {
    if (coefficients_[column] != 0) sum.terms.push_back({column, std::exchange(coefficients_[column], 0)});
  }
  touched_.clear();
  return sum;
}

std::optional<Row> row_of(WideInequality inequality, const ColumnBox& box, bool is_equation) {
  const double magnitude = inequality.magnitude(box);
  if (!(magnitude < kMaxRowMagnitude)) return std::nullopt;
  std::erase_if(inequality.terms, [&](const WideInequality::Term& term) {
    if (box[term.column].low == box[term.column].high)
      inequality.limit -= term.coefficient * box[term.column].low;
    return box[term.column].low == box[term.column].high;
  });
  const Int128 excess = inequality.greatest_activity(box) - inequality.limit;
  if (inequality.terms.empty() || (excess <= 0 && !is_equation)) return std::nullopt;
  if (!is_equation) tighten_coefficients(inequality, box, excess);
  auto divisor = static_cast<int64_t>(is_equation ? inequality.limit : 0);
  for (const auto& term : inequality.terms)
    divisor = std::gcd(divisor, static_cast<int64_t>(term.coefficient));

  Row row{{},
          0,
          static_cast<int64_t>(floor_quotient(inequality.limit, divisor)),
          2 * magnitude / static_cast<double>(divisor) + 1,
          0};
  row.terms.reserve(inequality.terms.size());
  for (const auto& [column, wide] : inequality.terms) {
    const int64_t coefficient = static_cast<int64_t>(wide) / divisor;
    row.terms.push_back({column, coefficient});
    row.lower += coefficient * (coefficient > 0 ? box[column].low : box[column].high);
    row.norm += static_cast<double>(coefficient) * static_cast<double>(coefficient);
  }
  std::ranges::sort(row.terms);
  row.lower = is_equation ? row.upper : std::min(row.lower, row.upper);
  row.norm = std::sqrt(row.norm);
  return row;
}

double scale_for(const SparseVector& weights, std::span<const Row* const> rows, int bits) {
  double largest = 0;
  double total = 0;
  for (const auto [row, weight] : weights) {
    largest = std::max(largest, std::abs(weight));
    total += std::abs(weight) * rows[row]->magnitude;
  }
  if (!std::isfinite(total) || largest < 1e-100) return 0;
  // Rounding can double a weight.
  return std::exp2(std::floor(std::min(61 - std::log2(largest), bits - 1 - std::log2(total))));
}

}  // namespace becc::rt
