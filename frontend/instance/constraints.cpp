#include "frontend/instance/constraints.hpp"

#include <map>

namespace becc {
namespace {

struct TermWalker {
  const std::function<void(const Expr&)>& visit;

  void operator()(const Expr& term) const { visit(term); }
  void operator()(const Condition& condition) const { visit(condition.operand); }
  template <class Item>
  void operator()(const std::vector<Item>& items) const {
    for (const Item& item : items) (*this)(item);
  }
  template <class Other>
  void operator()(const Other& other) const {
    if constexpr (requires { other.parts(); })
      std::apply([&](const auto&... parts) { ((*this)(parts), ...); }, other.parts());
  }
};

}  // namespace

std::vector<Interval> Automaton::runs_of_letters() const {
  std::map<Value, int64_t> changes;  // in the number of labels, after each value
  for (const std::vector<Transition>& from_state : transitions) {
    for (const Transition& transition : from_state) {
      for (const auto [low, high] : transition.label.intervals()) {
        ++changes[low - 1];
        --changes[high];
      }
    }
  }
  std::vector<Interval> runs;
  int64_t labels = 0;
  Value last = 0;
  for (const auto& [value, change] : changes) {
    if (labels > 0) runs.push_back({last + 1, value});
    labels += change;
    last = value;
  }
  return runs;
}

void for_each_term(const Constraint& constraint, const std::function<void(const Expr&)>& visit) {
  std::visit(TermWalker{visit}, constraint.form);
}

void change_each_term(Constraint& constraint, const std::function<void(Expr&)>& change) {
  // The walk is const only because `parts` is; the constraint is not.
  for_each_term(constraint, [&](const Expr& term) { change(const_cast<Expr&>(term)); });
}

Expr BooleanClause::predicate() const {
  Terms options;
  options.reserve(literals.size());
  for (const auto [variable, value] : literals)
    options.push_back(call(Op::kEq, Expr::variable(variable), constant(value ? 1 : 0)));
  return joined(Op::kOr, std::move(options), 0);
}

Expr Ordered::step(size_t index) const {
  return call(op, call(Op::kAdd, list[index], lengths[index]), list[index + 1]);
}

Terms Sum::products() const {
  Terms products;
  products.reserve(list.size());
  for (size_t index = 0; index < list.size(); ++index)
    products.push_back(coefficients[index] == constant(1) ? list[index]
                                                          : call(Op::kMul, list[index], coefficients[index]));
  return products;
}

std::vector<VarId> variables_of(const Constraint& constraint) {
  if (const auto* table = std::get_if<Extension>(&constraint.form)) return table->scope;
  if (const auto* unary = std::get_if<Membership>(&constraint.form)) return {unary->variable};
  std::vector<VarId> variables;
  if (const auto* clause = std::get_if<BooleanClause>(&constraint.form)) {
    for (const BooleanLiteral literal : clause->literals) variables.push_back(literal.variable);
  }
  for_each_term(constraint, [&](const Expr& term) { append_variables(term, variables); });
  return variables;
}

const char* name_of(const Constraint& constraint) {
  return std::visit(
      []<class Form>(const Form& /*form*/) {
        if constexpr (requires { Form::kName; }) return Form::kName;
        return "extension";
      },
      constraint.form);
}

}  // namespace becc
