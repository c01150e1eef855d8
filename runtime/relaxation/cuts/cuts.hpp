// What the families of cuts share.
#pragma once

#include "runtime/relaxation/program/linearization.hpp"

namespace becc::rt {

/// One search for rows that every solution satisfies, and the point does not.
struct CutRound {
  Point point;
  const ColumnBox& box;              // of the root
  std::span<const Row* const> rows;  // that the simplex has
  Accumulator& sum;                  // empty between cuts
  WorkMeter& meter;
  std::vector<Row> found = {};

  /// Keeps it if it is violated, and its numbers suit the simplex.
  void offer(WideInequality cut);
  [[nodiscard]] bool is_binary(uint32_t column) const { return box[column].low + 1 == box[column].high; }
};

/// Mixed-integer rounding of the rows' sum with those integer weights, by the divisor. Without one, it tries
/// the coefficients.
void round_sum(CutRound& round, std::span<const std::pair<uint32_t, int64_t>> weights, int64_t divisor = 0);
/// Of each tight row, and of short sums of them.
void separate_rounding_cuts(CutRound& round);
/// From one row of the tableau, given by its weights.
void separate_gomory_cut(CutRound& round, const SparseVector& weights);
void separate_zero_half_cuts(CutRound& round);
void separate_cover_cuts(CutRound& round);
/// For each knapsack, how many of its items fit at most. These are as sparse as the rows they come from.
std::vector<Row> cardinality_rows(const Linearization& program);
void separate_subtour_cuts(CutRound& round, const Linearization::Circuit& circuit);
void separate_scheduling_cuts(CutRound& round, const Linearization::Resource& resource, const Bounds& bounds);

/// Which binary columns cannot be at their bounds together. A *literal* is twice a column, plus 1 for its
/// lower bound.
class ColumnConflicts {
 public:
  explicit ColumnConflicts(const Linearization& program);
  void separate_clique_cuts(CutRound& round);

 private:
  void add_sets_of(const Row& row, int sign, const ColumnBox& box);
  /// Keeps the candidates that conflict with the literal.
  void keep_neighbours(uint32_t literal, std::vector<uint32_t>& candidates, WorkMeter& meter);
  std::vector<uint32_t> neighbours_of(uint32_t literal, WorkMeter& meter);

  ColumnBox box_;                                 // when the sets were found
  std::vector<std::vector<uint32_t>> sets_;       // of literals, of which at most one holds
  std::vector<std::vector<uint32_t>> sets_with_;  // per literal
  std::vector<uint32_t> marks_;                   // per literal
  uint32_t mark_ = 0;
};

}  // namespace becc::rt
