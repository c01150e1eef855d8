#include "frontend/infix/meaning.hpp"

#include <algorithm>

#include "runtime/text/near_match.hpp"

namespace becc::infix {
namespace {

bool truth_of_part(const Expr& junction, const Expr& part, bool truth) {
  return junction.op == Op::kImp && &part == junction.operands.data() ? !truth : truth;
}

bool is_any_of(Op op, bool truth) { return truth ? op == Op::kOr || op == Op::kImp : op == Op::kAnd; }

/// False unless the formula, with that truth, is a disjunction of literals.
bool append_literals(const Expr& formula, bool truth, BooleanClause& clause) {
  if (formula.is_variable()) clause.literals.push_back({formula.id(), truth});
  if (formula.op == Op::kNot) return append_literals(formula.operands[0], !truth, clause);
  return formula.is_variable() ||
         (is_any_of(formula.op, truth) && std::ranges::all_of(formula.operands, [&](const Expr& part) {
            return append_literals(part, truth_of_part(formula, part, truth), clause);
          }));
}

void add_parts(const Expr& formula, bool truth, uint32_t line, Instance& instance) {
  if (formula.op == Op::kNot) return add_parts(formula.operands[0], !truth, line, instance);
  if (is_any_of(formula.op, !truth)) {
    for (const Expr& part : formula.operands)
      add_parts(part, truth_of_part(formula, part, truth), line, instance);
  } else if (BooleanClause clause; append_literals(formula, truth, clause)) {
    instance.constraints.push_back({std::move(clause), line});
  } else {
    instance.constraints.push_back({Intension{truth ? formula : call(Op::kNot, formula)}, line});
  }
}

/// Empty while a reader has not yet settled its domain.
std::vector<Value> symbols_of(const Instance& instance, VarId variable) {
  const ValueSet& domain = *instance.variables[variable].domain;
  return instance.symbols.has_code(domain.min()) ? domain.values() : std::vector<Value>();
}

bool is_a_leaf(const Phrase& phrase) { return phrase.kind <= Phrase::Kind::kString; }

std::string subject_of(const Phrase& phrase) {
  return is_a_leaf(phrase) ? quote(phrase.text) : "a part of this formula";
}

}  // namespace

Expr Meaning::truth(const Phrase& phrase) {
  Operand own = operand(phrase);
  if (own.is_unknown && !own.number) refuse_name(instance_, "variable", phrase);
  if (!own.truth)
    malformed(subject_of(phrase) + " is neither true nor false; compare it with something", phrase.line);
  return std::move(*own.truth);
}

Fraction Meaning::number(const Phrase& phrase) {
  const Operand own = operand(phrase);
  if (std::optional<Fraction> found = as_number(own)) return std::move(*found);
  if (own.is_unknown) refuse_name(instance_, "variable", phrase);
  for (const Value code : own.choice ? symbols_of(instance_, *own.choice) : std::vector<Value>()) {
    if (const std::string& text = instance_.symbols.name_of(code); !Decimal::of(text))
      malformed(subject_of(phrase) + " is used as a number, but has the value " + quote(text), phrase.line);
  }
  malformed(subject_of(phrase) + " is no number", phrase.line);
}

std::optional<Fraction> Meaning::as_number(const Operand& operand) const {
  if (!operand.choice) return operand.number || !operand.truth ? operand.number : Fraction{*operand.truth};
  std::vector<std::pair<Value, Decimal>> numbers;
  unsigned places = 0;
  for (const Value code : symbols_of(instance_, *operand.choice)) {
    const std::optional<Decimal> own = Decimal::of(instance_.symbols.name_of(code));
    if (!own) return std::nullopt;
    places = std::max(places, numbers.emplace_back(code, own->without_final_zeros()).second.places);
  }
  if (numbers.empty()) return std::nullopt;
  std::vector<std::pair<Value, Value>> scaled;
  scaled.reserve(numbers.size());
  for (const auto& [code, own] : numbers)
    scaled.emplace_back(code, checked_multiply(own.digits, Decimal{1, own.places}.scaled_to(places).value()));
  return Fraction{looked_up(*operand.choice, scaled), Fraction::of({1, places}).denominator};
}

Operand Meaning::operand(const Phrase& phrase) {
  if (phrase.kind == Phrase::Kind::kOperator) return operation(phrase);
  if (phrase.kind == Phrase::Kind::kString) {
    const std::optional<Decimal> decimal = Decimal::of(phrase.text);
    return {.number = decimal ? std::optional(Fraction::of(*decimal)) : std::nullopt, .text = phrase.text};
  }
  if (phrase.kind == Phrase::Kind::kParentheses) {
    Operand inner = operand(phrase.parts[0]);
    if (inner.is_unknown && !inner.number) refuse_name(instance_, "variable", phrase.parts[0]);
    if (inner.choice || inner.number) inner.text.reset();
    return inner;
  }
  if (phrase.kind != Phrase::Kind::kFunction || (phrase.text != "floor" && phrase.text != "ceil"))
    return lookup_(phrase);
  if (phrase.parts.size() != 1) malformed(phrase.text + " takes one number", phrase.line);
  const Fraction inner = number(phrase.parts[0]);
  return {.number = phrase.text == "floor" ? floor_of(inner) : negative_of(floor_of(negative_of(inner)))};
}

Operand Meaning::operation(const Phrase& phrase) {
  const std::vector<Phrase>& parts = phrase.parts;
  if (is_logical(phrase.op)) {
    Terms truths;
    truths.reserve(parts.size());
    for (const Phrase& part : parts) truths.push_back(truth(part));
    return {.truth = Expr::call(phrase.op, std::move(truths))};
  }
  if (phrase.op >= Op::kEq) {
    const bool is_a_set = phrase.op == Op::kIn || phrase.op == Op::kNotIn;
    Expr holds = is_a_set ? membership(parts[0], parts[1]) : equality(parts[0], parts[1]);
    if (phrase.op == Op::kEq || phrase.op == Op::kIn) return {.truth = std::move(holds)};
    if (holds.op == Op::kEq) return {.truth = Expr::call(Op::kNe, std::move(holds.operands))};
    const bool has_divisor = !is_a_set && holds.op == Op::kOr;
    return {.truth = has_divisor ? compared(Op::kNe, number(parts[0]), number(parts[1]))
                                 : call(Op::kNot, std::move(holds))};
  }
  std::vector<Fraction> numbers;
  numbers.reserve(parts.size());
  for (const Phrase& part : parts) numbers.push_back(number(part));
  switch (phrase.op) {
    case Op::kNeg: return {.number = negative_of(numbers[0])};
    case Op::kAdd: return {.number = total_of(numbers)};
    case Op::kMul: return {.number = product_of(numbers[0], numbers[1])};
    case Op::kDiv: return {.number = quotient_of(numbers[0], numbers[1])};
    default: return {.truth = compared(phrase.op, numbers[0], numbers[1])};
  }
}

std::optional<Expr> Meaning::choosing(const Operand& chooser, const Operand& value,
                                      const Phrase& written) const {
  if (!chooser.choice || !value.text) return std::nullopt;
  const Variable& variable = instance_.variables[*chooser.choice];
  const std::optional<Value> code = instance_.symbols.find(*value.text);
  if (!code || !variable.domain->contains(*code)) return std::nullopt;
  if (value.choice || (value.number && !value.number->numerator.is_constant()))
    malformed(quote(written.text) + " is both a variable and a value of " + quote(variable.name) +
                  "; put the value in single quotes, or the variable in parentheses",
              written.line);
  return call(Op::kEq, Expr::variable(*chooser.choice), constant(*code));
}

Expr Meaning::equality(const Phrase& left, const Phrase& right) {
  const Operand a = operand(left);
  const Operand b = operand(right);
  if (std::optional<Expr> chosen = choosing(a, b, right)) return std::move(*chosen);
  if (std::optional<Expr> chosen = choosing(b, a, left)) return std::move(*chosen);
  const std::optional<Fraction> x = as_number(a);
  const std::optional<Fraction> y = as_number(b);
  if (x && y) {
    doubt_if_never_equal(left, *x, *y);
    return compared(Op::kEq, *x, *y);
  }
  if (a.choice && b.choice) return call(Op::kEq, Expr::variable(*a.choice), Expr::variable(*b.choice));
  if (a.choice && b.text) refuse_value(*a.choice, *b.text, right.line);
  if (a.is_unknown && !x) refuse_name(instance_, "variable", left);
  if (b.choice && a.text) refuse_value(*b.choice, *a.text, left.line);
  const auto is_only_text = [](const Operand& own) {
    return own.text && !own.is_unknown && (!own.number || own.number->numerator.is_constant());
  };
  if (is_only_text(a) && is_only_text(b)) return constant(a.text == b.text ? 1 : 0);
  return compared(Op::kEq, number(left), number(right));  // which says what is wrong
}

void Meaning::doubt_if_never_equal(const Phrase& left, const Fraction& a, const Fraction& b) {
  const auto named = instance_.declarations.find(left.text);
  if (!is_a_leaf(left) || named == instance_.declarations.end() || !b.numerator.is_constant() ||
      !b.denominator.is_constant())
    return;
  const VarId id = named->second.cells.front();
  const Variable& variable = instance_.variables[id];
  const auto is_equal = [&](Value code) {
    const Fraction own = Fraction::of(Decimal::of(instance_.symbols.name_of(code)).value_or(Decimal()));
    return evaluate(compared(Op::kEq, own, b), {}) == 1;
  };
  const bool is_possible = variable.symbolic
                               ? std::ranges::any_of(symbols_of(instance_, id), is_equal)
                               : a.numerator != Expr::variable(id) ||
                                     (b.numerator.value % b.denominator.value == 0 &&
                                      variable.domain->contains(b.numerator.value / b.denominator.value));
  if (!is_possible)
    instance_.doubt(left.line,
                    quote(variable.name) + " is compared with a number that is none of its values");
}

Expr Meaning::membership(const Phrase& item, const Phrase& set) {
  if (set.op == Op::kRange)
    return call(Op::kAnd, compared(Op::kGe, number(item), number(set.parts[0])),
                compared(Op::kLe, number(item), number(set.parts[1])));
  Terms options;
  options.reserve(set.parts.size());
  for (const Phrase& member : set.parts) options.push_back(equality(item, member));
  return joined(Op::kOr, std::move(options), 0);
}

void Meaning::refuse_value(VarId variable, const std::string& text, uint32_t line) const {
  NearMatch match(text);
  for (const Value code : symbols_of(instance_, variable)) match.consider(instance_.symbols.name_of(code));
  malformed(quote(text) + " is no value of " + quote(instance_.variables[variable].name) + match.suggestion(),
            line);
}

void refuse_name(const Instance& instance, const std::string& kind, const Phrase& name) {
  NearMatch match(name.text);
  for (const Variable& variable : instance.variables) match.consider(variable.name);
  malformed("there is no " + kind + " " + quote(name.text) + match.suggestion(), name.line);
}

void add_formula(const Expr& formula, uint32_t line, Instance& instance) {
  add_parts(formula, true, line, instance);
}

}  // namespace becc::infix
