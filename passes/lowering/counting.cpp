#include "passes/lowering/globals.hpp"

namespace becc::lowering {
namespace {

/// For each item, whether it is among the values.
Terms memberships(const Builder& builder, const Terms& list, const Terms& values) {
  Expr set = Expr::call(Op::kSet, values);
  if (const std::optional<ValueSet> constants = set.constant_members()) set = Expr::set(*constants);
  builder.expect(static_cast<double>(list.size() * set.operands.size()), 0);
  return compare_each(Op::kIn, list, set);
}

}  // namespace

void lower(Builder& builder, const Sum& form) {
  Terms products;
  for (size_t index = 0; index < form.list.size(); ++index) {
    const Expr& coefficient = form.coefficients[index];
    const bool is_one = coefficient.is_constant() && coefficient.value == 1;
    products.push_back(is_one ? form.list[index] : call(Op::kMul, form.list[index], coefficient));
  }
  builder.require_sum(std::move(products), form.condition);
}

void lower(Builder& builder, const Count& form) {
  builder.require_sum(memberships(builder, form.list, form.values), form.condition);
}

void lower(Builder& builder, const NValues& form) {
  Terms taken;
  for (const auto& [value, takers] : takers_by_value(builder, form.list)) {
    if (!form.except.contains(value))
      taken.push_back(
          Expr::call(Op::kOr, compare_each(Op::kEq, items_at(form.list, takers), constant(value))));
  }
  builder.require_sum(std::move(taken), form.condition);
}

void lower(Builder& builder, const Cardinality& form) {
  builder.expect(static_cast<double>(form.list.size() * form.values.size()), 0);
  if (form.closed) builder.require(Expr::call(Op::kAnd, memberships(builder, form.list, form.values)));
  for (size_t index = 0; index < form.values.size(); ++index) {
    builder.require_sum(compare_each(Op::kEq, form.list, form.values[index]), form.occurs[index]);
  }
}

}  // namespace becc::lowering
