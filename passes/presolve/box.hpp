// The bounds of all variables, narrowed by what must hold.
#pragma once

#include "frontend/instance/extent.hpp"

namespace becc {

/// Narrows from the root of an expression down to its variables (HC4: Benhamou et al., ICLP 1999).
class Box {
 public:
  struct Change {
    VarId variable;
    Interval before;
  };

  explicit Box(std::vector<Interval> bounds) : bounds_(std::move(bounds)) {}
  Box(const Box&) = delete;
  Box& operator=(const Box&) = delete;

  const Interval& operator[](VarId variable) const { return bounds_[variable]; }
  [[nodiscard]] const VariableBounds& reader() const { return reader_; }
  [[nodiscard]] Extent extent(const Expr& term) const { return extent_of(term, reader_); }

  /// Keeps the points at which the predicate has that truth. False if there are none.
  bool assume(const Expr& predicate, bool truth);
  /// Keeps the points at which the term is defined and within those bounds. False if there are none.
  bool confine(const Expr& term, Extent allowed);

  /// Since they were last forgotten or undone.
  [[nodiscard]] const std::vector<Change>& changes() const { return changes_; }
  void clear_changes() { changes_.clear(); }
  void undo_changes();

 private:
  bool assume_comparison(const Expr& comparison, bool truth);
  bool confine_sum(const Expr& sum, Extent allowed);
  bool confine_product(const Expr& product, Extent allowed);

  std::vector<Interval> bounds_;
  std::vector<Change> changes_;
  VariableBounds reader_ = [this](VarId variable) { return bounds_[variable]; };
};

}  // namespace becc
