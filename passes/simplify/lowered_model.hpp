// The primitives and clauses of a unit while they are simplified, with the domains that they narrow.
#pragma once

#include "passes/ir/ir.hpp"

namespace becc::simplification {

enum class Truth { kFalse, kTrue, kOpen };

/// A *row* is a linear inequality: its operands times its positive coefficients are at most its last
/// parameter. The domain of a bounds variable is an interval here, and each literal on it a half line. Its
/// gaps stay clauses.
class LoweredModel {
 public:
  explicit LoweredModel(Unit& unit);
  /// Removes what was dropped, and gives the unit the new domains.
  void write_back();

  [[nodiscard]] const Instance& instance() const { return instance_; }
  [[nodiscard]] size_t variable_count() const { return domains_.size(); }
  [[nodiscard]] const ValueSet& domain(VarId variable) const { return *domains_[variable]; }
  [[nodiscard]] bool is_bounds_variable(VarId variable) const { return is_bounds_variable_[variable]; }
  /// Enumerated, with the values 0 and 1.
  [[nodiscard]] bool is_boolean(VarId variable) const {
    return variable != kNone && !is_bounds_variable(variable) && domain(variable).min() == 0 &&
           domain(variable).max() == 1;
  }
  /// Grows with each change of a domain.
  [[nodiscard]] uint64_t version() const { return version_; }
  /// The version of the last change that did more than move a bound of a bounds variable that stays free.
  [[nodiscard]] uint64_t last_decisive_change() const { return last_decisive_change_; }
  [[nodiscard]] uint64_t changed_at(VarId variable) const {
    return variable == kNone ? 0 : changed_at_[variable];
  }
  [[nodiscard]] Truth truth_of(const DomainLiteral& literal) const;
  /// For two literals on one variable.
  [[nodiscard]] bool implies(const DomainLiteral& premise, const DomainLiteral& conclusion) const;
  void require(const DomainLiteral& literal);

  [[nodiscard]] const ViewDefinition& view(ViewId operand) const { return set_.views[operand / 2]; }
  [[nodiscard]] Interval bounds(ViewId operand) const;
  [[nodiscard]] DomainLiteral at_most(ViewId operand, Value limit) const;
  /// The view that is the variable itself.
  ViewId view_of(VarId variable);
  /// The view that is 1 if the enumerated variable has that value, and else 0.
  ViewId test_of(VarId variable, Value value);
  [[nodiscard]] size_t view_count() const { return set_.views.size(); }

  [[nodiscard]] std::vector<Primitive>& primitives() { return set_.primitives; }
  [[nodiscard]] const std::vector<Primitive>& primitives() const { return set_.primitives; }
  /// A row that is not dropped, and whose numbers leave room to rewrite it.
  [[nodiscard]] bool is_row(size_t primitive) const { return roles_[primitive] >= Role::kRow; }
  /// The runtime knows an equation by its two halves side by side, so they must be rewritten alike.
  [[nodiscard]] bool is_half_of_an_equation(size_t primitive) const {
    return roles_[primitive] >= Role::kFirstHalf;
  }
  /// It and the next are an equation as they stand.
  [[nodiscard]] bool starts_an_equation(size_t primitive) const;
  [[nodiscard]] bool is_dropped(size_t primitive) const { return roles_[primitive] == Role::kDropped; }
  void drop(size_t primitive) { roles_[primitive] = Role::kDropped; }
  /// The reductions leave it as it is.
  void add_primitive(Primitive primitive);

  /// A clause without literals is a dropped one.
  [[nodiscard]] std::vector<Clause>& clauses() { return set_.clauses; }
  [[nodiscard]] const std::vector<Clause>& clauses() const { return set_.clauses; }
  /// Removes the false literals. Drops the clause if it holds, or once its last literal is required.
  void propagate(Clause& clause);
  /// Merges the literals of each variable, and drops the clause if it then always holds. None is a constant.
  void tidy(Clause& clause) const;
  void add_clause(Clause clause);
  /// For a clause that must be in the file as it is.
  void add_definition(Clause clause) { definitions_.push_back(std::move(clause)); }

 private:
  enum class Role : uint8_t { kDropped, kOther, kRow, kFirstHalf, kSecondHalf };

  void make_half_line(DomainLiteral& literal) const;
  [[nodiscard]] bool has_room(const Primitive& row) const;

  Instance& instance_;
  PrimitiveSet& set_;
  std::vector<SharedValueSet> domains_;
  std::vector<bool> is_bounds_variable_;
  std::vector<uint64_t> changed_at_;
  uint64_t version_ = 0;
  uint64_t last_decisive_change_ = 0;
  std::vector<Role> roles_;
  std::vector<ViewId> plain_views_;                       // per variable, or kNone
  std::map<std::pair<VarId, Value>, ViewId> test_views_;  // filled when first needed
  std::vector<Clause> definitions_;
  /// Per view that is a mapping: its bounds, and the version from which they are known.
  mutable std::vector<std::pair<Interval, uint64_t>> mapped_bounds_;
};

}  // namespace becc::simplification
