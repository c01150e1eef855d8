// What follows from a weighted sum of rows, and why.
#pragma once

#include "runtime/relaxation/program/columns.hpp"
#include "runtime/relaxation/program/rows.hpp"

namespace becc::rt {

/// The simplex only proposes the weights. They are rounded, the rows are added up in integers, and the sum
/// propagates like any linear inequality. So wrong weights can give a weak result, but never a false one.
class Deductions final : public Primitive {
 public:
  /// The boxes are those of the root and of now, which the owner keeps up to date.
  Deductions(std::span<const Column> columns, const ColumnBox& root, const ColumnBox& current)
      : columns_(columns), root_(root), current_(current) {}

  /// For the next run. The weights are as `DualSimplex::certificate` gives them.
  void propose(const SparseVector& weights, std::span<const Row* const> rows);
  bool propagate(PropagationContext& context) override;
  void explain(Explanation& why) const override;
  [[nodiscard]] uint64_t conflicts() const { return conflicts_; }

 private:
  /// `weight * sign * column`, of which the last two were at least `bound`.
  struct Term {
    Int128 weight;
    Int128 gain;  // over its least at the root
    int64_t bound;
    uint32_t column;
    int sign;
  };
  struct Deduction {
    uint32_t first_event;
    Int128 slack;
    std::vector<Term> pruned = {};
    mutable std::vector<Term> causes = {};  // by ascending gain, once it has been explained
    mutable bool is_sorted = false;
  };

  void forget_undone(const PropagationContext& context);
  [[nodiscard]] Deduction deduce(uint32_t first_event) const;

  std::span<const Column> columns_;
  const ColumnBox& root_;
  const ColumnBox& current_;
  Accumulator accumulator_;
  WideInequality sum_;
  uint64_t steps_ = 0;
  uint64_t conflicts_ = 0;
  std::vector<Deduction> stack_;
};

}  // namespace becc::rt
