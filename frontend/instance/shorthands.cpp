#include "frontend/instance/shorthands.hpp"

namespace becc {

bool is_compound_comparison(const Expr& term) {
  if (term.op == Op::kIn || term.op == Op::kNotIn) return !term.operands[1].constant_members();
  return (term.op == Op::kEq || term.op == Op::kNe || term.op == Op::kIff) && term.operands.size() > 2;
}

Expr spelled_out(const Expr& term) {
  const Terms& operands = term.operands;
  Terms parts;
  if (term.op == Op::kIn || term.op == Op::kNotIn) {
    for (const Expr& member : operands[1].operands) {
      parts.push_back(call(member.is_set()      ? term.op
                           : term.op == Op::kIn ? Op::kEq
                                                : Op::kNe,
                           operands[0], member));
    }
    return Expr::call(term.op == Op::kIn ? Op::kOr : Op::kAnd, std::move(parts));
  }
  for (size_t second = 1; second < operands.size(); ++second) {
    for (size_t first = term.op == Op::kNe ? 0 : second - 1; first < second; ++first) {
      parts.push_back(call(term.op, operands[first], operands[second]));
    }
  }
  return Expr::call(Op::kAnd, std::move(parts));
}

}  // namespace becc
