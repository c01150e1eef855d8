// The model builder: views, literals and sums, and the primitives and clauses on them.
#pragma once

#include <map>
#include <tuple>

#include "frontend/instance/extent.hpp"
#include "frontend/text/error.hpp"
#include "passes/lowering/to_primitives/choice.hpp"

namespace becc::lowering {

/// A weighted sum of operands, plus a constant. Its arithmetic refuses the input rather than overflow.
struct LinearForm {
  struct Term {
    ViewId operand;
    Value coefficient;
    auto operator<=>(const Term&) const = default;
  };
  std::vector<Term> terms;
  Value constant = 0;

  LinearForm& add(const LinearForm& other, Value factor = 1);
  /// Sorts the terms, merges those of one operand, and drops zeros.
  LinearForm& tidy();
  [[nodiscard]] LinearForm times(Value factor) const { return LinearForm().add(*this, factor); }
  [[nodiscard]] LinearForm minus(const LinearForm& other) const {
    return LinearForm(*this).add(other, -1).tidy();
  }
  [[nodiscard]] LinearForm plus(Value more) const { return {terms, checked_add(constant, more)}; }
  auto operator<=>(const LinearForm&) const = default;
};

/// The bounds of an operand or a sum pass what the primitives can compute with.
struct Overflow : InputError {
  using InputError::InputError;
};

/// The negations of enforcement literals: a constraint that is added with these holds unless one of them
/// does.
using NegatedEnforcement = std::vector<DomainLiteral>;

/// It knows nothing of expressions. A variable stays a bounds variable unless something here asks for its
/// values.
class ModelBuilder {
 public:
  ModelBuilder(Instance& instance, TableBuilder& builder, const RepresentationChoice& choice,
               PrimitiveSet& set)
      : instance_(instance), builder_(builder), choice_(choice), set_(set) {}

  // model_builder.cpp
  void start(const Constraint& source);
  void expect(double parts) const;
  /// The same for the values that one constraint needs enumerated.
  void expect_values(double values) const;
  [[noreturn]] void refuse_overflow() const;
  /// The caller must make it a function of other variables.
  VarId add_variable(Extent extent);
  [[nodiscard]] const ValueSet& value_set(VarId variable) const { return builder_.value_set(variable); }
  void enumerate_domain(VarId variable);
  void add(Primitive primitive, const NegatedEnforcement& unless = {});
  /// Settles which variables are bounds variables.
  void finish();

  ViewId constant(Value value) { return intern({ViewDefinition::Kind::kShifted, kNone, value}); }
  ViewId shifted(VarId variable, Value offset = 0) {
    return intern({ViewDefinition::Kind::kShifted, variable, offset});
  }
  /// Enumerates the domain of the variable. The outputs go with its current values.
  ViewId mapped(VarId variable, std::vector<Value> outputs);
  [[nodiscard]] const ViewDefinition& view(ViewId operand) const { return set_.views[operand / 2]; }
  [[nodiscard]] bool is_injective(ViewId operand) const;
  [[nodiscard]] Interval bounds(ViewId operand) const;
  [[nodiscard]] ValueSet values_of(ViewId operand) const;

  // model_builder_literals.cpp
  [[nodiscard]] DomainLiteral literal(VarId variable, const ValueSet& values) const;
  [[nodiscard]] DomainLiteral literal_on(ViewId operand, const ValueSet& values) const;
  /// A new variable that is 1 or 0, which the caller must define.
  DomainLiteral add_boolean() { return {add_variable({0, 1}), ValueSet::range(1, kMaxValue)}; }
  void add_clause(std::vector<DomainLiteral> literals);
  DomainLiteral any_of(std::vector<DomainLiteral> literals);
  /// 1 if it holds, else 0.
  LinearForm as_number(const DomainLiteral& given);

  // model_builder_sums.cpp
  [[nodiscard]] LinearForm form_of(ViewId operand);
  [[nodiscard]] Extent extent(const LinearForm& form) const;
  /// The literal for `form` being among the values, if it has at most one term.
  [[nodiscard]] std::optional<DomainLiteral> as_literal(const LinearForm& form, const ValueSet& values) const;
  /// These three take tidy forms, and compare them with 0.
  void add_at_most_zero(const LinearForm& given, const NegatedEnforcement& unless = {});
  void add_zero(const LinearForm& given, const NegatedEnforcement& unless = {});
  void add_not_zero(const LinearForm& given, const NegatedEnforcement& unless = {});
  ViewId operand_for(const LinearForm& form);
  /// An injective view of an enumerated variable.
  ViewId enumerated_view_for(const LinearForm& form);

 private:
  void require_at_most(double amount, const char* unit, size_t limit) const;
  ViewId intern(const ViewDefinition& view);
  [[nodiscard]] bool is_bound(const DomainLiteral& literal) const;
  /// Whether the runtime can hold it as it is. Enumerates the domain of its variable if that is what it
  /// takes.
  bool make_direct(const DomainLiteral& literal);
  DomainLiteral boolean_for(const DomainLiteral& literal);
  void add_gap_clauses(const DomainLiteral& wide, const std::vector<DomainLiteral>& others);
  Primitive sum_primitive(Primitive::Kind kind, const LinearForm& form) const;
  bool try_as_clause(const LinearForm& form, const NegatedEnforcement& unless);
  bool try_on_values(const LinearForm& form, const NegatedEnforcement& unless);
  std::optional<ViewId> as_view(const LinearForm& form, bool may_map);

  Instance& instance_;
  TableBuilder& builder_;
  const RepresentationChoice& choice_;
  PrimitiveSet& set_;
  const char* kind_ = "";
  uint32_t line_ = 0;
  std::vector<bool> enumerated_;
  std::map<std::tuple<ViewDefinition::Kind, VarId, Value, const Mapping*>, ViewId> operands_;
  std::map<std::pair<ValueList, std::vector<Value>>, std::shared_ptr<const Mapping>> mappings_;
  std::map<std::pair<VarId, ValueSet>, DomainLiteral> booleans_;
  std::map<LinearForm, ViewId> sums_;
  /// The upper limits that were posted on pairs of terms, such as a start plus a length.
  std::map<std::vector<LinearForm::Term>, Int128> limits_;
};

}  // namespace becc::lowering
