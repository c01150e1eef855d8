// Replaces every constraint that is not a table by tables, so that nothing after this pass knows any other
// kind.
#include <algorithm>
#include <utility>

#include "frontend/text/error.hpp"
#include "passes/lowering/globals.hpp"
#include "passes/lowering/passes.hpp"

namespace becc::passes {
namespace {

using lowering::Builder;

bool may_be_undefined(const Expr& term) {
  if (is_comparison(term.op) || term.op >= Op::kNot || term.is_set()) return false;
  return term.op == Op::kDiv || term.op == Op::kMod || term.op == Op::kPow ||
         std::ranges::any_of(term.operands, may_be_undefined);
}

void lower_one(Builder& builder, const Constraint& constraint) {
  builder.start(constraint);
  for_each_term(constraint, [&](const Expr& term) {
    if (may_be_undefined(term)) builder.require(are_defined({term}));
  });
  std::visit(
      [&](const auto& form) {
        if constexpr (requires { lowering::lower(builder, form); }) lowering::lower(builder, form);
      },
      constraint.form);
}

Op mirrored(Op op) {
  switch (op) {
    case Op::kLt: return Op::kGt;
    case Op::kLe: return Op::kGe;
    case Op::kGe: return Op::kLe;
    case Op::kGt: return Op::kLt;
    default: return op;
  }
}

/// Where it is plain to see, so that a domain too wide to spell out can still be cut. Moves the variable to
/// the left.
std::optional<ValueSet> allowed_by_bound(Expr& predicate) {
  if (!is_comparison(predicate.op) || predicate.operands.size() != 2) return std::nullopt;
  if (predicate.operands[0].is_constant() && predicate.operands[1].is_variable()) {
    std::swap(predicate.operands[0], predicate.operands[1]);
    predicate.op = mirrored(predicate.op);
  }
  if (!predicate.operands[0].is_variable()) return std::nullopt;
  const std::optional<ValueSet> operand = predicate.operands[1].constant_members();
  return operand ? std::optional(lowering::values_allowed_by(predicate.op, *operand)) : std::nullopt;
}

/// Moves the conjuncts that compare one variable with constants into unary tables.
void extract_bounds(Expr& predicate, uint32_t line, std::vector<Constraint>& tables) {
  if (predicate.op == Op::kAnd) {
    for (Expr& part : predicate.operands) extract_bounds(part, line, tables);
  } else if (std::optional<ValueSet> allowed = allowed_by_bound(predicate)) {
    tables.push_back(
        {Membership{predicate.operands[0].id(), std::make_shared<const ValueSet>(std::move(*allowed))},
         line});
    predicate = Expr::constant(1);
  }
}

}  // namespace

void lower(Unit& unit, const CompileOptions& /*options*/) {
  std::vector<Constraint>& tables = unit.instance.constraints;
  if (std::ranges::all_of(tables, &Constraint::is_table)) return;
  std::vector<Constraint> others;
  for (Constraint& constraint : std::exchange(tables, {}))
    (constraint.is_table() ? tables : others).push_back(std::move(constraint));
  // Bounds first, so that everything else is tabulated over smaller domains.
  for (Constraint& constraint : others) {
    if (auto* intension = std::get_if<Intension>(&constraint.form))
      extract_bounds(intension->predicate, constraint.line, tables);
  }
  Builder builder(unit.instance);
  for (const Constraint& constraint : others)
    at_line(constraint.line, [&] { lower_one(builder, constraint); });
}

}  // namespace becc::passes
