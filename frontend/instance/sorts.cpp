#include "frontend/instance/sorts.hpp"

namespace becc {
namespace {

class SortChecker {
 public:
  SortChecker(const Instance& instance, std::string_view source) : instance_(instance), source_(source) {}

  template <class Form>
  void check(const Form& form, const Constraint& constraint) const {
    constexpr bool kHasOnlyNumbers = is_one_of<Form, Intension, Ordered, Lex, Sum, Extremum, Channel, OneHot,
                                               NoOverlap, Cumulative, BinPacking, Circuit>;
    for_each_term(constraint, [&](const Expr& term) {
      if (const Expr* const symbol = symbol_of(term); symbol != nullptr && kHasOnlyNumbers) refuse(*symbol);
    });
    if constexpr (is_one_of<Form, Count, NValues>) require_number(form.condition.operand);
    if constexpr (is_one_of<Form, Count, Cardinality>) {
      Terms compared = form.list;
      compared.insert(compared.end(), form.values.begin(), form.values.end());
      shared_symbol_of(compared);
    }
    if constexpr (std::is_same_v<Form, Cardinality>) {
      for (const Condition& each : form.occurs) require_number(each.operand);
    } else if constexpr (std::is_same_v<Form, Lookup>) {
      for (const Expr& index : form.indices) require_number(index);
      for (const Expr& item : form.list) require_number(form.condition.on(item));
    } else if constexpr (std::is_same_v<Form, Place>) {
      require_number(form.where.operand);
      for (const Expr& item : form.list) require_number(form.wanted.on(item));
    }
  }

 private:
  [[noreturn]] void refuse(const Expr& symbol) const {
    malformed(symbol.is_variable()
                  ? "the values of " + quote(instance_.variables[symbol.id()].name) +
                        " are symbols, not numbers"
                  : quote(instance_.symbols.name_of(symbol.value)) + " is one of the symbols, not numbers");
  }

  void require_number(const Expr& term) const {
    if (const Expr* const symbol = symbol_of(term)) refuse(*symbol);
  }

  /// A variable or constant that makes the term symbolic, or null for a number. Checks the operands.
  const Expr* symbol_of(const Expr& term) const {
    if (term.is_variable()) return instance_.variables[term.id()].symbolic ? &term : nullptr;
    if (term.is_constant())
      return instance_.symbols.has_code(term.value) &&
                     source_.find(std::to_string(term.value)) == std::string_view::npos
                 ? &term
                 : nullptr;
    if (term.is_set()) return shared_symbol_of(term.operands);
    if (term.op == Op::kIf) {
      require_number(term.operands[0]);
      return shared_symbol_of(std::span(term.operands).subspan(1));
    }
    if (term.op >= Op::kEq && term.op <= Op::kNotIn) {
      shared_symbol_of(term.operands);
    } else {
      for (const Expr& operand : term.operands) require_number(operand);
    }
    return nullptr;
  }

  /// Refuses a mixture. The empty set and the set of all values go with both.
  const Expr* shared_symbol_of(std::span<const Expr> terms) const {
    const Expr* symbol = nullptr;
    bool has_number = false;
    for (const Expr& term : terms) {
      if (term.is_set() && (term.operands.empty() || term == Expr::set(ValueSet().complement()))) continue;
      const Expr* const own = symbol_of(term);
      has_number |= own == nullptr;
      if (symbol == nullptr) symbol = own;
    }
    if (symbol != nullptr && has_number) refuse(*symbol);
    return symbol;
  }

  const Instance& instance_;
  std::string_view source_;
};

}  // namespace

void require_matching_sorts(const Constraint& constraint, const Instance& instance, std::string_view source) {
  if (instance.symbols.names().empty()) return;
  std::visit([&](const auto& form) { SortChecker(instance, source).check(form, constraint); },
             constraint.form);
}

}  // namespace becc
