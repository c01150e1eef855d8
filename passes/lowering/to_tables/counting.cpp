#include "passes/lowering/to_tables/globals.hpp"

namespace becc::lowering {
namespace {

/// For each item, whether it is among the values.
Terms memberships(const Lowerer& lowerer, const Terms& list, const Terms& values) {
  Expr set = Expr::call(Op::kSet, values);
  if (const std::optional<ValueSet> constants = set.constant_members()) set = Expr::set(*constants);
  lowerer.expect(static_cast<double>(list.size() * set.operands.size()), 0);
  return compare_each(Op::kIn, list, set);
}

}  // namespace

void lower(Lowerer& lowerer, const Sum& form) { lowerer.require_sum(form.products(), form.condition); }

void lower(Lowerer& lowerer, const Count& form) {
  lowerer.require_sum(memberships(lowerer, form.list, form.values), form.condition);
}

void lower(Lowerer& lowerer, const NValues& form) {
  Terms taken;
  for (const auto& [value, takers] : takers_by_value(lowerer, form.list)) {
    if (!form.except.contains(value))
      taken.push_back(
          Expr::call(Op::kOr, compare_each(Op::kEq, items_at(form.list, takers), constant(value))));
  }
  lowerer.require_sum(std::move(taken), form.condition);
}

void lower(Lowerer& lowerer, const Cardinality& form) {
  lowerer.expect(static_cast<double>(form.list.size() * form.values.size()), 0);
  if (form.closed) lowerer.require(Expr::call(Op::kAnd, memberships(lowerer, form.list, form.values)));
  for (size_t index = 0; index < form.values.size(); ++index) {
    lowerer.require_sum(compare_each(Op::kEq, form.list, form.values[index]), form.occurs[index]);
  }
}

}  // namespace becc::lowering
