// Shorthands for building expressions.
#pragma once

#include "frontend/instance/expression.hpp"

namespace becc {

inline Expr constant(Value value) { return Expr::constant(value); }
inline Expr position(size_t index) { return Expr::constant(static_cast<Value>(index)); }

template <class... Operands>
Expr call(Op op, Operands&&... operands) {
  Terms list;
  list.reserve(sizeof...(operands));
  (list.push_back(std::forward<Operands>(operands)), ...);
  return Expr::call(op, std::move(list));
}

/// Of any number of operands, though an operator takes at least two.
inline Expr joined(Op op, Terms operands, Value if_none) {
  if (operands.size() > 1) return Expr::call(op, std::move(operands));
  return operands.empty() ? constant(if_none) : std::move(operands.front());
}

/// Whether the operator compares more than two operands, or looks among members that are not constant.
bool is_compound_comparison(const Expr& term);
/// The same as a conjunction or disjunction of simple comparisons.
Expr spelled_out(const Expr& term);

inline Expr is_in(const Expr& term, const ValueSet& values) { return call(Op::kIn, term, Expr::set(values)); }

inline Expr is_index(const Expr& term, size_t size) {
  return is_in(term, ValueSet::range(0, static_cast<Value>(size) - 1));
}

/// `op(item, operand)` for each item.
inline Terms compare_each(Op op, const Terms& items, const Expr& operand) {
  Terms comparisons;
  comparisons.reserve(items.size());
  for (const Expr& item : items) comparisons.push_back(call(op, item, operand));
  return comparisons;
}

/// Whether no item divides by zero.
inline Expr are_defined(const Terms& items) {
  return Expr::call(Op::kAnd, compare_each(Op::kIn, items, Expr::set(ValueSet().complement())));
}

/// For each position, whether the two lists differ there.
inline Terms differences(const Terms& a, const Terms& b) {
  Terms differ;
  for (size_t index = 0; index < a.size(); ++index) differ.push_back(call(Op::kNe, a[index], b[index]));
  return differ;
}

}  // namespace becc
