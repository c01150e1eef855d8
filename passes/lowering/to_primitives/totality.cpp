#include "passes/lowering/to_primitives/totality.hpp"

#include "frontend/instance/extent.hpp"
#include "frontend/instance/shorthands.hpp"

namespace becc::lowering {
namespace {

/// For a division or a power whose operands are total.
Expr is_harmless(Op op, const Expr& left, const Expr& right) {
  if (op != Op::kPow) return call(Op::kNe, right, constant(0));
  return call(Op::kOr, call(Op::kNe, left, constant(0)), call(Op::kGe, right, constant(0)));
}

bool is_partial(Op op) { return op == Op::kDiv || op == Op::kMod || op == Op::kPow; }

/// Total predicates that together say that the term is defined.
void append_needs(const Expr& term, Terms& needs) {
  if (!may_be_undefined(term)) return;
  const Terms& operands = term.operands;
  if (term.op == Op::kIf) {
    const Expr chooses_first = totalized(as_predicate(operands[0]));
    for (const size_t branch : {size_t{1}, size_t{2}}) {
      Terms own;
      append_needs(operands[branch], own);
      needs.push_back(call(Op::kOr, branch == 1 ? call(Op::kNot, chooses_first) : chooses_first,
                           Expr::call(Op::kAnd, std::move(own))));
    }
    return;
  }
  for (const Expr& operand : operands) append_needs(operand, needs);
  if (is_partial(term.op))
    needs.push_back(is_harmless(term.op, totalized(operands[0]), totalized(operands[1])));
}

}  // namespace

bool has_partial_term(const Expr& term) {
  return (is_partial(term.op) && may_be_undefined(term)) ||
         std::ranges::any_of(term.operands, has_partial_term);
}

Expr as_predicate(const Expr& term) {
  return is_predicate(term.op) ? term : call(Op::kEq, term, constant(1));
}

Expr totalized(const Expr& term) {
  if (!has_partial_term(term)) return term;
  if ((term.op == Op::kIn || term.op == Op::kNotIn) && !term.operands[1].constant_members())
    return totalized(spelled_out(term));
  Expr total = Expr::call(term.op, {});
  Terms needs;
  for (const Expr& operand : term.operands) {
    const bool is_condition = is_logical(term.op) || (term.op == Op::kIf && total.operands.empty());
    total.operands.push_back(totalized(is_condition ? as_predicate(operand) : operand));
    if (is_comparison(term.op)) append_needs(operand, needs);
  }
  if (is_partial(term.op) && may_be_undefined(term)) {
    Expr& risky = total.operands[term.op == Op::kPow ? 0 : 1];
    risky = call(Op::kIf, is_harmless(term.op, total.operands[0], total.operands[1]), risky, constant(1));
  }
  if (needs.empty()) return total;
  needs.push_back(std::move(total));
  return Expr::call(Op::kAnd, std::move(needs));
}

}  // namespace becc::lowering
