#include "frontend/infix/rules.hpp"

#include <algorithm>

#include "frontend/infix/meaning.hpp"
#include "frontend/instance/extent.hpp"
#include "frontend/text/limits.hpp"
#include "runtime/text/near_match.hpp"

namespace becc {
namespace infix {
namespace {

Phrase whole_phrase(const Lines& lines) {
  Tokens tokens = lines.tokens();
  Phrase phrase = read_phrase(tokens, Dialect::kRules);
  if (!tokens.at_end())
    tokens.fail_expecting("the end of the rule (a value with blanks or signs needs quotes)");
  return phrase;
}

void refuse_unknown_functions(const Phrase& phrase) {
  if (phrase.kind == Phrase::Kind::kFunction && phrase.text != "floor" && phrase.text != "ceil")
    malformed("there is no function " + quote(phrase.text) + " in rules", phrase.line);
  for (const Phrase& part : phrase.parts) refuse_unknown_functions(part);
}

template <class Visit>
void for_each_rule(RuleText rules, const Visit& visit) {
  if (rules.is_one_rule && rules.text.find('\n') != std::string::npos) {
    if (rules.text.find("//") != std::string::npos)
      malformed("a rule of several lines cannot have a comment", rules.line);
    std::ranges::replace(rules.text, '\n', ' ');
  }
  for (Lines lines(rules.text, rules.line); !lines.at_end(); lines.advance())
    at_line(lines.line(), [&] { visit(lines); });
}

class RuleReader {
 public:
  explicit RuleReader(Instance& instance)
      : instance_(instance), meaning_(instance, [this](const Phrase& name) { return look_up(name); }) {
    for (VarId id = 0; id < instance.variables.size(); ++id)
      by_name_.emplace(instance.variables[id].name, id);
  }

  void read(const Lines& lines) {
    const Phrase rule = whole_phrase(lines);
    if (is_definition(rule)) {
      define(rule.parts[0], meaning_.number(rule.parts[1]), lines.line());
    } else {
      add_formula(meaning_.truth(rule), lines.line(), instance_);
    }
    instance_.product_line.rule_texts[lines.line()] = lines.text();
  }

  void read_objective(const Lines& lines, bool maximizes) {
    const Fraction cost = meaning_.number(whole_phrase(lines));
    if (cost.denominator != constant(1))
      unsupported("a cost must be an integer; scale it, as in floor(100 * (a + b))");
    instance_.set_objective({.maximizes = maximizes, .terms = {cost.numerator}}, lines.line());
  }

 private:
  [[nodiscard]] Operand look_up(const Phrase& name) const {
    if (name.kind == Phrase::Kind::kFunction)
      malformed("there is no function " + quote(name.text), name.line);
    Operand readings{.text = name.text};
    const auto found = by_name_.find(name.text);
    const std::optional<Decimal> number = Decimal::of(name.text);
    if (found == by_name_.end() || (number && name.kind == Phrase::Kind::kWord)) {
      if (found != by_name_.end())
        instance_.doubt(name.line,
                        quote(name.text) + " is read as a number; for the variable, put it in double quotes");
      if (number) readings.number = Fraction::of(*number);
      readings.is_unknown = true;
    } else if (const Variable& variable = instance_.variables[found->second]; variable.symbolic) {
      readings.choice = found->second;
    } else {
      readings.number = Fraction{Expr::variable(found->second)};
      if (*variable.domain == ValueSet::range(0, 1)) readings.truth = Expr::variable(found->second);
    }
    return readings;
  }

  /// Only arithmetic on variables defines, so that a misspelt `wieght = 15` is an error.
  [[nodiscard]] bool is_definition(const Phrase& rule) {
    if (rule.kind != Phrase::Kind::kOperator || rule.op != Op::kEq) return false;
    const Phrase& name = rule.parts[0];
    return name.kind <= Phrase::Kind::kQuoted && !by_name_.contains(name.text) && !Decimal::of(name.text) &&
           rule.parts[1].kind >= Phrase::Kind::kOperator &&
           !meaning_.number(rule.parts[1]).numerator.is_constant();
  }

  /// Some values that include all of the term's. Nothing if they are too many.
  [[nodiscard]] std::optional<ValueSet> values_of(const Expr& term) const {
    if (term.is_constant()) return ValueSet::range(term.value, term.value);
    if (term.op == Op::kIf || term.op == Op::kAdd || term.op == Op::kMul) {
      const auto operands = std::span(term.operands).subspan(term.op == Op::kIf ? 1 : 0);
      std::optional<ValueSet> all = values_of(operands.front());
      for (const Expr& operand : operands.subspan(1))
        all = all ? combined(term.op, *all, values_of(operand)) : all;
      return all;
    }
    const ValueSet all = term.is_variable() ? *instance_.variables[term.id()].domain : range_of(term);
    return all.size() <= limits::kDefinedValues ? std::optional(all) : std::nullopt;
  }

  static std::optional<ValueSet> combined(Op op, const ValueSet& first,
                                          const std::optional<ValueSet>& second) {
    if (!second || (op != Op::kIf && first.size() * second->size() > limits::kDomainSize))
      return std::nullopt;
    std::vector<Value> values = op == Op::kIf ? first.values() : std::vector<Value>();
    for (const std::vector<Value> firsts = first.values(); const Value b : second->values()) {
      if (op == Op::kIf) values.push_back(b);
      for (size_t each = 0; op != Op::kIf && each < firsts.size(); ++each)
        values.push_back(op == Op::kAdd ? checked_add(firsts[each], b) : checked_multiply(firsts[each], b));
    }
    const ValueSet all = ValueSet::of(std::move(values));
    return all.size() <= limits::kDefinedValues ? std::optional(all) : std::nullopt;
  }

  [[nodiscard]] ValueSet range_of(const Expr& term) const {
    const Extent extent = instance_.extent_of(term);
    if (!extent.fits()) unsupported("this could pass 64 bits");
    return ValueSet::range(static_cast<Value>(extent.low), static_cast<Value>(extent.high));
  }

  /// Its values are symbols, like those of a decimal column, unless it is an integer.
  void define(const Phrase& name, const Fraction& number, uint32_t line) {
    NearMatch match(name.text);
    for (const Variable& variable : instance_.variables) match.consider(variable.name);
    const std::string& near = match.nearest();
    if (!near.empty() && stem_of(near) != stem_of(name.text))
      instance_.doubt(line, "this defines the new variable " + quote(name.text) + match.suggestion());
    const std::optional<ValueSet> values = values_of(number.numerator);
    const VarId id = instance_.declare(name.text, nullptr, line);
    by_name_.emplace(name.text, id);
    instance_.product_line.roles.push_back({.variable = id, .is_abstract = true});
    Expr own = Expr::variable(id);
    ValueSet domain = values.value_or(range_of(number.numerator));
    if (number.denominator != constant(1)) {
      if (!values)
        unsupported(quote(name.text) + " could have over " + std::to_string(limits::kDefinedValues) +
                    " decimal values; give the numbers in their smallest unit");
      const std::vector<std::pair<Value, Value>> pairs = symbols_for(*values, number.denominator);
      std::vector<Value> codes;
      codes.reserve(pairs.size());
      for (const auto& [code, numerator] : pairs) codes.push_back(code);
      domain = ValueSet::of(codes);
      own = looked_up(id, pairs);
      instance_.variables[id].symbolic = true;
    }
    instance_.variables[id].domain = std::make_shared<const ValueSet>(std::move(domain));
    add_formula(call(Op::kEq, std::move(own), number.numerator), line, instance_);
  }

  /// `total2` after `total1` is no slip.
  static std::string stem_of(const std::string& name) {
    return name.substr(0, name.find_last_not_of("0123456789") + 1);
  }

  /// Pairs of a symbol and the numerator that it stands for, ascending.
  std::vector<std::pair<Value, Value>> symbols_for(const ValueSet& numerators, const Expr& denominator) {
    Decimal unit{1, 0};
    Value scale = 1;
    for (;
         denominator.is_constant() && unit.places < Decimal::kMaxDigits / 2 && scale % denominator.value != 0;
         scale *= 10)
      ++unit.places;
    if (!denominator.is_constant() || scale % denominator.value != 0)
      unsupported("this quotient may be no decimal number; round it with floor or ceil");
    std::vector<std::pair<Value, Value>> pairs;
    for (const Value numerator : numerators.values()) {
      const Decimal value{checked_multiply(numerator, scale / denominator.value), unit.places};
      pairs.emplace_back(instance_.symbols.intern(value.without_final_zeros().text()), numerator);
    }
    std::ranges::sort(pairs);
    return pairs;
  }

  Instance& instance_;
  Meaning meaning_;
  std::map<std::string, VarId> by_name_;  // the cells of arrays too
};

}  // namespace
}  // namespace infix

void read_rules(std::span<const RuleText> texts, Instance& instance) {
  if (texts.empty()) return;
  infix::RuleReader reader(instance);
  for (const RuleText& text : texts)
    infix::for_each_rule(text, [&](const infix::Lines& rule) { reader.read(rule); });
}

void read_infix_objective(const RuleText& cost, bool maximizes, Instance& instance) {
  infix::RuleReader reader(instance);
  infix::for_each_rule(cost, [&](const infix::Lines& formula) { reader.read_objective(formula, maximizes); });
  if (!instance.objective) malformed("the objective is empty", cost.line);
}

void check_rule_syntax(const std::string& text, uint32_t line) {
  infix::for_each_rule({text, line}, [](const infix::Lines& rule) {
    infix::refuse_unknown_functions(infix::whole_phrase(rule));
  });
}

}  // namespace becc
