#include "passes/presolve/simplify.hpp"

#include <map>

#include "frontend/instance/shorthands.hpp"

namespace becc {
namespace {

void flatten(Expr& term) {
  if (std::ranges::count(term.operands, term.op, &Expr::op) == 0) return;
  Terms flat;
  for (Expr& operand : term.operands) {
    if (operand.op == term.op) {
      std::ranges::move(operand.operands, std::back_inserter(flat));
    } else {
      flat.push_back(std::move(operand));
    }
  }
  term.operands = std::move(flat);
}

void simplify_junction(Expr& term) {
  const bool decisive = term.op == Op::kOr;
  flatten(term);
  if (std::ranges::any_of(term.operands, [&](const Expr& each) {
        return each.is_constant() && (each.value == 1) == decisive;
      })) {
    term = constant(decisive ? 1 : 0);
    return;
  }
  std::erase_if(term.operands, [](const Expr& each) { return each.is_constant(); });
  if (term.operands.size() == 1 && is_predicate(term.operands[0].op))
    term = Expr(std::move(term.operands[0]));
}

void decide_comparison(Expr& term, const Box& box) {
  if (term.operands.size() != 2 || term.operands[1].is_set() ||
      std::ranges::any_of(term.operands, may_be_undefined))
    return;
  const Extent difference = box.extent(term.operands[0]) - box.extent(term.operands[1]);
  if (const std::optional<bool> truth = settled_truth(term.op, difference)) term = constant(*truth ? 1 : 0);
}

void substitute(Expr& term, const std::map<VarId, Expr>& replacements) {
  for (Expr& operand : term.operands) substitute(operand, replacements);
  if (term.is_variable() && replacements.contains(term.id())) term = replacements.at(term.id());
}

/// The truth that operand `guard` must have for operand `guarded` to matter, if there is one.
std::optional<bool> needed_truth(Op op, size_t guard, size_t guarded) {
  if (guard == guarded) return std::nullopt;
  if (op == Op::kAnd || op == Op::kOr) return op == Op::kAnd;
  if (op == Op::kImp) return guard == 0;
  if (op == Op::kIf && guard == 0) return guarded == 1;
  return std::nullopt;
}

}  // namespace

void simplify(Expr& term, const Box& box, const std::vector<VarId>& representatives) {
  if (term.is_variable()) {
    const auto [low, high] = box[term.id()];
    term = low == high ? constant(low) : Expr::variable(representatives[term.id()]);
    return;
  }
  for (Expr& operand : term.operands) simplify(operand, box, representatives);
  if (term.is_set()) return;
  if (term.op == Op::kImp && term.operands[0].is_constant())
    term = term.operands[0].value == 1 ? call(Op::kAnd, term.operands[1]) : constant(1);
  if (term.op == Op::kIf && term.operands[0].is_constant()) {
    term = Expr(std::move(term.operands[term.operands[0].value == 1 ? 1 : 2]));
    return;
  }
  if (term.op == Op::kAdd) flatten(term);
  if (term.op == Op::kAnd || term.op == Op::kOr) simplify_junction(term);
  if (is_comparison(term.op)) decide_comparison(term, box);
  const auto is_known = [](const Expr& operand) {
    return operand.is_constant() || (operand.is_set() && operand.constant_members());
  };
  if (term.is_constant() || !std::ranges::all_of(term.operands, is_known) || may_overflow(term, box.reader()))
    return;
  if (const Value value = evaluate(term, {}); value != kUndefined) term = constant(value);
}

void clamp_under_guards(Expr& term, Box& box) {
  for (size_t guarded = 0; guarded < term.operands.size(); ++guarded) {
    Expr& operand = term.operands[guarded];
    if (!may_overflow(operand, box.reader())) continue;
    bool matters = true;
    for (size_t guard = 0; guard < term.operands.size() && matters; ++guard) {
      // A guard that may overflow could itself be rewritten on the strength of this operand.
      const std::optional<bool> truth = needed_truth(term.op, guard, guarded);
      if (truth && !may_overflow(term.operands[guard], box.reader()))
        matters = box.assume(term.operands[guard], *truth);
    }
    std::map<VarId, Expr> clamped;
    for (const Box::Change& change : box.changes()) {
      const auto [low, high] = box[change.variable];
      clamped[change.variable] =
          call(Op::kMin, call(Op::kMax, Expr::variable(change.variable), constant(low)), constant(high));
    }
    box.undo_changes();
    substitute(operand, clamped);
    if (!matters) operand = constant(0);
    clamp_under_guards(operand, box);
  }
}

}  // namespace becc
