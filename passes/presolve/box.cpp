#include "passes/presolve/box.hpp"

#include "runtime/parameters/parameters.hpp"

namespace becc {
namespace {

constexpr Int128 kInfinite = Extent::kInfinite;

}  // namespace

void Box::undo_changes() {
  for (; !changes_.empty(); changes_.pop_back()) bounds_[changes_.back().variable] = changes_.back().before;
}

bool Box::assume(const Expr& predicate, bool truth) {
  const Terms& operands = predicate.operands;
  if (predicate.op == Op::kNot) return assume(operands[0], !truth);
  if (predicate.op == Op::kImp && !truth) return assume(operands[0], true) && assume(operands[1], false);
  if (predicate.op == (truth ? Op::kAnd : Op::kOr))
    return std::ranges::all_of(operands, [&](const Expr& operand) { return assume(operand, truth); });
  if (is_comparison(predicate.op)) return operands.size() != 2 || assume_comparison(predicate, truth);
  return is_predicate(predicate.op) || !truth || confine(predicate, {1, 1});
}

bool Box::assume_comparison(const Expr& comparison, bool truth) {
  const Expr& left = comparison.operands[0];
  const Expr& right = comparison.operands[1];
  // A comparison is also false where it divides by zero.
  if (!truth && (may_be_undefined(left) || may_be_undefined(right))) return true;
  const auto at_most = [&](const Expr& a, const Expr& b, Int128 gap) {
    return confine(a, Extent{-kInfinite, -gap} + extent(b)) && confine(b, Extent{gap, kInfinite} + extent(a));
  };
  switch (truth ? comparison.op : opposite(comparison.op)) {
    case Op::kLt: return at_most(left, right, 1);
    case Op::kLe: return at_most(left, right, 0);
    case Op::kGe: return at_most(right, left, 0);
    case Op::kGt: return at_most(right, left, 1);
    case Op::kEq: return confine(left, extent(right)) && confine(right, extent(left));
    case Op::kIn: {
      const std::optional<ValueSet> members = right.constant_members();
      return !members || (!members->empty() && confine(left, {members->min(), members->max()}));
    }
    default: return true;
  }
}

bool Box::confine(const Expr& term, Extent allowed) {
  const Extent own = extent(term);
  if (allowed.low <= own.low && own.high <= allowed.high) return true;
  if (std::max(allowed.low, own.low) > std::min(allowed.high, own.high)) return false;
  if (is_predicate(term.op)) return assume(term, allowed.low > 0);
  const auto confine_each = [&](Extent each) {
    return std::ranges::all_of(term.operands, [&](const Expr& operand) { return confine(operand, each); });
  };
  switch (term.op) {
    case Op::kVariable:
      changes_.push_back({term.id(), bounds_[term.id()]});
      bounds_[term.id()] = {static_cast<Value>(std::max(allowed.low, own.low)),
                            static_cast<Value>(std::min(allowed.high, own.high))};
      return true;
    case Op::kNeg: return confine_each(-allowed);
    case Op::kAbs:
    case Op::kSqr: return confine_each({-allowed.high, allowed.high});
    case Op::kMin: return confine_each({allowed.low, kInfinite});
    case Op::kMax: return confine_each({-kInfinite, allowed.high});
    case Op::kSub:
      return confine(term.operands[0], allowed + extent(term.operands[1])) &&
             confine(term.operands[1], extent(term.operands[0]) - allowed);
    case Op::kAdd: return confine_sum(term, allowed);
    case Op::kMul: return confine_product(term, allowed);
    default: return true;
  }
}

bool Box::confine_sum(const Expr& sum, Extent allowed) {
  std::vector<Extent> from_here(sum.operands.size() + 1, {0, 0});
  for (size_t index = sum.operands.size(); index-- > 0;)
    from_here[index] = from_here[index + 1] + extent(sum.operands[index]);
  for (size_t index = 0; index < sum.operands.size(); ++index) {
    if (!confine(sum.operands[index], allowed - from_here[index + 1])) return false;
    allowed = allowed - extent(sum.operands[index]);
  }
  return true;
}

/// Only where the other factors have a known sign, and all is finite.
bool Box::confine_product(const Expr& product, Extent allowed) {
  for (size_t index = 0;
       index < product.operands.size() && product.operands.size() <= params.presolve_max_factors; ++index) {
    Extent rest{1, 1};
    for (const Expr& factor : product.operands)
      rest = &factor == &product.operands[index] ? rest : rest * extent(factor);
    if (rest.contains(0) || rest.magnitude() == kInfinite) continue;
    const auto [low, high] = rest.low > 0 ? allowed : -allowed;
    rest = rest.absolute();
    if (!confine(product.operands[index],
                 {low == -kInfinite ? low : divided_up(low, low < 0 ? rest.low : rest.high),
                  high == kInfinite ? high : divided_down(high, high < 0 ? rest.high : rest.low)}))
      return false;
  }
  return true;
}

}  // namespace becc
