// Linear constraints on integer columns, in exact arithmetic.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "runtime/file/format.hpp"
#include "runtime/simplex/factorization.hpp"

namespace becc::rt {

/// The bounds of each column.
using ColumnBox = std::vector<format::Interval>;
/// A value for each column.
using Point = std::span<const double>;

/// Where only the upper bound says anything, the lower one is the least that the terms can add up to.
struct Row {
  struct Term {
    uint32_t column;
    int64_t coefficient;
    auto operator<=>(const Term&) const = default;
  };

  std::vector<Term> terms;  // by ascending column
  int64_t lower;
  int64_t upper;
  double magnitude;  // no activity and no bound passes it
  double norm;

  [[nodiscard]] double activity(Point point) const {
    double sum = 0;
    for (const auto [column, coefficient] : terms) sum += static_cast<double>(coefficient) * point[column];
    return sum;
  }
  /// The point's distance from it, or not positive if it satisfies the row.
  [[nodiscard]] double efficacy(Point point) const {
    const double sum = activity(point);
    return std::max(sum - static_cast<double>(upper), static_cast<double>(lower) - sum) / norm;
  }
};

/// The terms are at most the limit. Each column comes once.
struct WideInequality {
  struct Term {
    uint32_t column;
    Int128 coefficient;
  };

  std::vector<Term> terms;
  Int128 limit = 0;

  [[nodiscard]] double magnitude(const ColumnBox& box) const;
  /// The magnitude must fit.
  [[nodiscard]] Int128 greatest_activity(const ColumnBox& box) const;
};

/// Adds up terms by column. The sum is at most 0.
class Accumulator {
 public:
  void add(uint32_t column, Int128 coefficient);
  void add_constant(Int128 constant) { constant_ += constant; }
  /// At its upper bound if the weight is positive, and else at its lower one.
  void add_row(const Row& row, int64_t weight);
  /// Leaves it empty.
  WideInequality take();

 private:
  std::vector<Int128> coefficients_;
  std::vector<uint32_t> touched_;  // may repeat
  Int128 constant_ = 0;
};

/// Without the fixed columns, tightened, and divided by its common factor. Nothing if it says nothing, or is
/// too large.
std::optional<Row> row_of(WideInequality inequality, const ColumnBox& box, bool is_equation = false);

/// A power of two by which the weights of those rows can be multiplied and rounded, so that their sum has a
/// magnitude below 2^bits. It is 0 for weights that are not finite.
double scale_for(const SparseVector& weights, std::span<const Row* const> rows, int bits);

constexpr Int128 floor_quotient(Int128 dividend, Int128 positive) {
  return dividend / positive - (dividend % positive < 0 ? 1 : 0);
}

}  // namespace becc::rt
