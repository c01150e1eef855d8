// Operands, literals and sums, and the primitives and clauses that are posted on them.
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
    Operand operand;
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

/// What is posted with these holds unless one of them does.
using Excuses = std::vector<Literal>;

/// It knows nothing of expressions. A variable stays a range unless something here asks for its values.
class Poster {
 public:
  Poster(Instance& instance, Builder& builder, const Choice& choice, PrimitiveSet& set)
      : instance_(instance), builder_(builder), choice_(choice), set_(set) {}

  // poster.cpp
  void start(const Constraint& source);
  void expect(double parts) const;
  /// The same for the values that one constraint needs listed.
  void expect_values(double values) const;
  [[noreturn]] void refuse_overflow() const;
  /// The caller must make it a function of other variables.
  VarId add_variable(Extent extent);
  [[nodiscard]] const ValueSet& value_set(VarId variable) const { return builder_.value_set(variable); }
  void list(VarId variable);
  void add(Primitive primitive, const Excuses& excuses = {});
  /// Settles which variables are ranges.
  void finish();

  Operand constant(Value value) { return intern({OperandView::Kind::kShifted, kNone, value}); }
  Operand shifted(VarId variable, Value offset = 0) {
    return intern({OperandView::Kind::kShifted, variable, offset});
  }
  /// Lists the variable. The outputs go with its current values.
  Operand mapped(VarId variable, std::vector<Value> outputs);
  [[nodiscard]] const OperandView& view(Operand operand) const { return set_.views[operand / 2]; }
  [[nodiscard]] bool is_injective(Operand operand) const;
  [[nodiscard]] Interval bounds(Operand operand) const;
  [[nodiscard]] ValueSet values_of(Operand operand) const;

  // poster_literals.cpp
  [[nodiscard]] Literal literal(VarId variable, const ValueSet& values) const;
  [[nodiscard]] Literal literal_on(Operand operand, const ValueSet& values) const;
  /// A new variable that is 1 or 0, which the caller must define.
  Literal add_flag() { return {add_variable({0, 1}), ValueSet::range(1, kMaxValue)}; }
  void add_clause(std::vector<Literal> literals);
  Literal any_of(std::vector<Literal> literals);
  /// 1 if it holds, else 0.
  LinearForm as_number(const Literal& given);

  // poster_sums.cpp
  [[nodiscard]] LinearForm form_of(Operand operand);
  [[nodiscard]] Extent extent(const LinearForm& form) const;
  /// The literal for `form` being among the values, if it has at most one term.
  [[nodiscard]] std::optional<Literal> as_literal(const LinearForm& form, const ValueSet& values) const;
  /// These three take tidy forms, and compare them with 0.
  void add_at_most_zero(const LinearForm& given, const Excuses& excuses = {});
  void add_zero(const LinearForm& given, const Excuses& excuses = {});
  void add_not_zero(const LinearForm& given, const Excuses& excuses = {});
  Operand operand_for(const LinearForm& form);
  /// An injective view of a listed variable.
  Operand listed_operand_for(const LinearForm& form);

 private:
  void require_at_most(double amount, const char* unit, size_t limit) const;
  Operand intern(const OperandView& view);
  [[nodiscard]] bool is_bound(const Literal& literal) const;
  /// Whether the runtime can hold it as it is. Lists its variable if that is what it takes.
  bool make_direct(const Literal& literal);
  Literal flag_for(const Literal& literal);
  void add_gap_clauses(const Literal& wide, const std::vector<Literal>& others);
  Primitive sum_primitive(Primitive::Kind kind, const LinearForm& form) const;
  bool try_as_clause(const LinearForm& form, const Excuses& excuses);
  bool try_on_values(const LinearForm& form, const Excuses& excuses);
  std::optional<Operand> as_view(const LinearForm& form, bool may_map);

  Instance& instance_;
  Builder& builder_;
  const Choice& choice_;
  PrimitiveSet& set_;
  const char* kind_ = "";
  uint32_t line_ = 0;
  std::vector<bool> listed_;
  std::map<std::tuple<OperandView::Kind, VarId, Value, const Mapping*>, Operand> operands_;
  std::map<std::pair<ValueList, std::vector<Value>>, std::shared_ptr<const Mapping>> mappings_;
  std::map<std::pair<VarId, ValueSet>, Literal> flags_;
  std::map<LinearForm, Operand> sums_;
  /// The upper limits that were posted on pairs of terms, such as a start plus a length.
  std::map<std::vector<LinearForm::Term>, Wide> limits_;
};

}  // namespace becc::lowering
