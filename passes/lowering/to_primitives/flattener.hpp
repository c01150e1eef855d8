// Expressions as primitives and clauses.
#pragma once

#include <unordered_map>

#include "passes/lowering/to_primitives/model_builder.hpp"

namespace becc::lowering {

/// Gives each subterm a literal or a linear form, the same one for the same subterm. It hands the subterms
/// that suit a table to the builder.
class Flattener final : public Lowerer {
 public:
  Flattener(TableBuilder& builder, const RepresentationChoice& choice, ModelBuilder& model)
      : builder_(builder), choice_(choice), model_(model) {}

  [[nodiscard]] TableBuilder& builder() const { return builder_; }
  [[nodiscard]] const RepresentationChoice& choice() const { return choice_; }
  [[nodiscard]] ModelBuilder& model() const { return model_; }

  void expect(double parts, double /*rows*/) const override { model_.expect(parts); }
  [[nodiscard]] const ValueSet& value_set(VarId variable) const override {
    return builder_.value_set(variable);
  }
  void require(const Expr& predicate) override;
  void require_sum(Terms terms, Condition condition) override;
  VarId variable_for(const Expr& term) override;
  ValueSet possible_values(const Expr& term) override;

  /// Where the term divides by zero, these give it some value.
  LinearForm form(const Expr& term);
  ViewId operand(const Expr& term) { return model_.operand_for(form(term)); }
  /// An injective view of an enumerated variable.
  ViewId enumerated(const Expr& term);
  [[nodiscard]] Extent extent(const Expr& term) const;

  /// Makes the tidy form meet the condition.
  void require(const LinearForm& subject, const Condition& condition);
  /// `result`, or else a new variable, is the item that the enumerated `index` chooses, from 0.
  ViewId element(ViewId index, const std::vector<LinearForm>& items,
                 const std::optional<LinearForm>& result = {});
  ViewId maximum(const std::vector<LinearForm>& items, const std::optional<LinearForm>& result = {});

 private:
  struct Hash {
    size_t operator()(const Expr& term) const;
  };
  /// `form <= 0`, or else `form = 0`.
  using Comparison = std::pair<LinearForm, bool>;

  // flatten_predicates.cpp. All of these take total expressions.
  void post(const Expr& predicate, bool truth, const NegatedEnforcement& unless);
  [[nodiscard]] std::optional<bool> truth_by_bounds(const Expr& predicate) const;
  void post_options(const Expr& junction, bool truth, NegatedEnforcement unless);
  void post_comparison(const LinearForm& difference, Op op, const NegatedEnforcement& unless);
  void post_membership(const LinearForm& subject, const ValueSet& values, const NegatedEnforcement& unless);
  bool try_as_definition(const Expr& equation);
  std::optional<DomainLiteral> unary_literal(const Expr& predicate);
  DomainLiteral literal(const Expr& predicate);
  DomainLiteral define_literal(const Expr& predicate);
  DomainLiteral comparison_literal(const LinearForm& difference, Op op);
  DomainLiteral parity(const DomainLiteral& a, const DomainLiteral& b);

  // flatten_terms.cpp
  LinearForm linear(const Expr& term);
  void add_linear(const Expr& term, Value factor, LinearForm& sum);
  std::vector<LinearForm> linear_each(const Terms& terms, Value sign = 1);
  LinearForm define(const Expr& term);
  LinearForm tabulated_view(const Expr& term, VarId variable);
  LinearForm absolute(const LinearForm& value);
  LinearForm choose(const DomainLiteral& condition, const LinearForm& if_so, const LinearForm& if_not);
  /// It also requires that the product stays within `most` of 0.
  LinearForm product(const LinearForm& a, const LinearForm& b, Int128 most = Extent::kInfinite);
  LinearForm divide(const Expr& term);
  LinearForm power(const Expr& term);
  bool try_as_wide_definition(const Expr& equation);
  LinearForm power_within(const Expr& base, const Expr& exponent, Int128 most);
  DomainLiteral is_negative(const LinearForm& value) { return comparison_literal(value, Op::kLt); }

  TableBuilder& builder_;
  const RepresentationChoice& choice_;
  ModelBuilder& model_;
  std::unordered_map<Expr, DomainLiteral, Hash> literals_;
  std::unordered_map<Expr, LinearForm, Hash> forms_;
  std::unordered_map<Expr, VarId, Hash> variables_;
  std::map<Comparison, DomainLiteral> comparisons_;
  std::map<std::pair<LinearForm, LinearForm>, std::pair<LinearForm, LinearForm>> divisions_;
  std::vector<Value> assignment_;
};

}  // namespace becc::lowering
