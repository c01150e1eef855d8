#include "frontend/instance/empty_lists.hpp"

#include "frontend/text/error.hpp"

namespace becc {
namespace {

template <class Form>
bool has_no_items(const Form& form) {
  if constexpr (requires { form.list; }) return form.list.empty();
  if constexpr (requires { form.origins; }) return form.origins.empty();
  if constexpr (requires { form.lists; }) return form.lists.empty() || form.lists.front().empty();
  return false;
}

Expr truth(bool holds) { return constant(holds ? 1 : 0); }

Expr all_hold_of_zero(const std::vector<Condition>& conditions) {
  Terms parts;
  parts.reserve(conditions.size());
  for (const Condition& condition : conditions) parts.push_back(condition.on(constant(0)));
  return joined(Op::kAnd, std::move(parts), 1);
}

template <class Form>
Expr truth_without_items(const Form& form) {
  if constexpr (is_one_of<Form, Sum, Count, NValues, Cumulative>) {
    return form.condition.on(constant(0));
  } else if constexpr (std::is_same_v<Form, Cardinality>) {
    return all_hold_of_zero(form.occurs);
  } else if constexpr (std::is_same_v<Form, BinPacking>) {
    return form.per_bin ? all_hold_of_zero(form.conditions) : truth(true);
  } else if constexpr (std::is_same_v<Form, Regular>) {
    return truth(form.automaton->is_final[form.automaton->start]);
  } else if constexpr (std::is_same_v<Form, Precedence>) {
    return truth(!form.covered || form.values.empty());
  } else if constexpr (std::is_same_v<Form, Lex>) {
    return truth(form.lists.size() < 2 || compare(form.op, 0, 0));
  } else if constexpr (std::is_same_v<Form, DistinctLists>) {
    return truth(form.lists.size() < 2);
  } else if constexpr (std::is_same_v<Form, Extremum>) {
    malformed("an empty list has no minimum or maximum");
  } else {
    return truth(!is_one_of<Form, Lookup, Place, OneHot, Circuit>);
  }
}

}  // namespace

Constraint::Form without_empty_lists(Constraint::Form form) {
  if (std::visit([](const auto& own) { return has_no_items(own); }, form))
    return Intension{std::visit([](const auto& own) { return truth_without_items(own); }, form)};
  return form;
}

std::optional<Value> identity_of(Op op) {
  if (op == Op::kAdd || op == Op::kOr || op == Op::kXor) return 0;
  return op == Op::kMul || op == Op::kAnd ? std::optional<Value>(1) : std::nullopt;
}

}  // namespace becc
