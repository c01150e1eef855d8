// The choice between a table and primitives, from the shape and size of an expression.
#pragma once

#include <set>

#include "passes/lowering/to_tables/builder.hpp"

namespace becc::lowering {

class RepresentationChoice {
 public:
  /// `constraints` are those that are still to be lowered. Without `allows_tables` it never chooses one.
  RepresentationChoice(const Instance& instance, const std::vector<Constraint>& constraints,
                       const TableBuilder& builder, bool allows_tables);

  [[nodiscard]] bool allows_tables() const { return allows_tables_; }
  /// Whether the model reasons about the variable's single values, and not only its bounds.
  [[nodiscard]] bool is_valued(VarId variable) const;
  /// Whether a bit set for it is worth having, should that be asked for.
  [[nodiscard]] bool may_enumerate(VarId variable) const;

  /// Whether its items have so many values to spare that the holes in their domains would matter little.
  [[nodiscard]] bool suits_bounds(const AllDifferent& form) const;
  /// For a noOverlap on one axis.
  [[nodiscard]] bool suits_precedence_literals(size_t tasks) const;
  /// For a predicate that must hold.
  [[nodiscard]] bool suits_a_table(const Expr& predicate) const;
  /// For a subterm, which would get a variable and a row per combination. `valued` if its single values
  /// matter.
  [[nodiscard]] bool suits_a_function_table(const Expr& term, bool valued) const;

 private:
  void find_overlapping_predicates(const std::vector<Constraint>& constraints);
  /// Whether primitives prune it as well as a table would, or well enough.
  [[nodiscard]] bool suits_primitives(const Expr& predicate) const;
  [[nodiscard]] bool is_within(const Expr& term, const Scope& scope, double combinations) const;

  const TableBuilder& builder_;
  bool allows_tables_;
  std::vector<bool> in_table_;
  std::vector<bool> valued_;
  std::set<Scope> overlapping_;  // of small predicates, ascending
  double pairs_of_tasks_ = 0;    // in all noOverlaps
};

/// The term's one variable, or kNone if it has none or several.
VarId lone_variable(const Expr& term);

}  // namespace becc::lowering
