#include "frontend/instance/expression.hpp"

#include <algorithm>
#include <array>

#include "frontend/text/cursor.hpp"
#include "frontend/text/error.hpp"

namespace becc {
namespace {

constexpr size_t kMany = SIZE_MAX;

// clang-format off
constexpr std::array<Operator, 28> kOperators = {{
    {"neg", Op::kNeg, 1, 1},     {"abs", Op::kAbs, 1, 1},     {"sqr", Op::kSqr, 1, 1},     {"not", Op::kNot, 1, 1},
    {"sub", Op::kSub, 2, 2},     {"div", Op::kDiv, 2, 2},     {"mod", Op::kMod, 2, 2},     {"pow", Op::kPow, 2, 2},
    {"lt", Op::kLt, 2, 2},       {"le", Op::kLe, 2, 2},       {"ge", Op::kGe, 2, 2},       {"gt", Op::kGt, 2, 2},
    {"dist", Op::kDist, 2, 2},   {"imp", Op::kImp, 2, 2},     {"in", Op::kIn, 2, 2},       {"notin", Op::kNotIn, 2, 2},
    {"add", Op::kAdd, 1, kMany}, {"mul", Op::kMul, 1, kMany}, {"min", Op::kMin, 1, kMany}, {"max", Op::kMax, 1, kMany},
    {"and", Op::kAnd, 1, kMany}, {"or", Op::kOr, 1, kMany},   {"xor", Op::kXor, 1, kMany}, {"iff", Op::kIff, 2, kMany},
    {"eq", Op::kEq, 2, kMany},   {"ne", Op::kNe, 2, kMany},   {"if", Op::kIf, 3, 3},       {"set", Op::kSet, 0, kMany},
}};
// clang-format on

Value checked(bool overflowed, Value result) {
  if (overflowed || result <= kUndefined) unsupported("the arithmetic overflows 64 bits");
  return result;
}

Value power(Value base, Value exponent) {
  if (base == 1 || base == -1) return exponent % 2 == 0 ? 1 : base;
  if (exponent < 0) return base == 0 ? kUndefined : 0;
  Value result = 1;
  for (; exponent > 0 && result != 0; --exponent) result = checked_multiply(result, base);
  return result;
}

/// One step of an arithmetic operator. A unary one ignores `b`.
Value combine(Op op, Value a, Value b) {
  if (a == kUndefined || b == kUndefined) return kUndefined;
  switch (op) {
    case Op::kNeg: return checked_add(0, -a);
    case Op::kAbs: return std::abs(a);
    case Op::kSqr: return checked_multiply(a, a);
    case Op::kSub: return checked_add(a, -b);
    case Op::kDiv: return b == 0 ? kUndefined : checked(false, a / b);
    case Op::kMod: return b == 0 ? kUndefined : a % b;
    case Op::kPow: return power(a, b);
    case Op::kDist: return std::abs(checked_add(a, -b));
    case Op::kAdd: return checked_add(a, b);
    case Op::kMul: return checked_multiply(a, b);
    case Op::kMin: return std::min(a, b);
    default: return std::max(a, b);
  }
}

/// `in` is a disjunction of `eq`, and `notin` a conjunction of `ne`.
bool test_membership(bool wanted, Value value, const Expr& set, std::span<const Value> assignment) {
  if (value == kUndefined) return false;
  if (set.op == Op::kRange)
    return (set.operands[0].value <= value && value <= set.operands[1].value) == wanted;
  if (set.op != Op::kSet) return compare(wanted ? Op::kEq : Op::kNe, value, evaluate(set, assignment));
  const auto test = [&](const Expr& member) { return test_membership(wanted, value, member, assignment); };
  return wanted ? std::ranges::any_of(set.operands, test) : std::ranges::all_of(set.operands, test);
}

bool evaluate_comparison(const Expr& expr, std::span<const Value> assignment) {
  const Terms& operands = expr.operands;
  const Value first = evaluate(operands[0], assignment);
  if (expr.op == Op::kIn || expr.op == Op::kNotIn)
    return test_membership(expr.op == Op::kIn, first, operands[1], assignment);
  if (operands.size() == 2) return compare(expr.op, first, evaluate(operands[1], assignment));
  // All equal, or pairwise distinct.
  std::vector<Value> values{first};
  for (const Expr& operand : std::span(operands).subspan(1)) values.push_back(evaluate(operand, assignment));
  std::ranges::sort(values);
  return std::ranges::adjacent_find(values, [&](Value a, Value b) { return !compare(expr.op, a, b); }) ==
         values.end();
}

bool evaluate_junction(const Expr& expr, std::span<const Value> assignment) {
  const bool decisive = expr.op != Op::kAnd;
  std::exception_ptr overflow;
  for (const Expr& operand : expr.operands) {
    const bool is_premise = expr.op == Op::kImp && &operand == expr.operands.data();
    try {
      if (((evaluate(operand, assignment) == 1) != is_premise) == decisive) return decisive;
    } catch (const InputError&) {
      overflow = std::current_exception();
    }
  }
  if (overflow) std::rethrow_exception(overflow);
  return !decisive;
}

bool evaluate_logic(const Expr& expr, std::span<const Value> assignment) {
  const auto is_true = [&](const Expr& operand) { return evaluate(operand, assignment) == 1; };
  switch (expr.op) {
    case Op::kNot: return !is_true(expr.operands[0]);
    case Op::kXor: return std::ranges::count_if(expr.operands, is_true) % 2 == 1;
    case Op::kIff: return std::ranges::count_if(expr.operands, is_true) % std::ssize(expr.operands) == 0;
    default: return evaluate_junction(expr, assignment);
  }
}

}  // namespace

Expr Expr::set(const ValueSet& values) {
  Terms members;
  for (const auto [low, high] : values.intervals()) {
    members.push_back(low == high ? constant(low) : call(Op::kRange, {constant(low), constant(high)}));
  }
  return call(Op::kSet, std::move(members));
}

std::optional<ValueSet> Expr::constant_members() const {
  std::vector<Interval> intervals;
  for (const Expr& member : op == Op::kSet ? std::span(operands) : std::span(this, 1)) {
    if (member.op == Op::kRange) {
      intervals.push_back({member.operands[0].value, member.operands[1].value});
    } else if (member.is_constant()) {
      intervals.push_back({member.value, member.value});
    } else {
      return std::nullopt;
    }
  }
  return ValueSet(std::move(intervals));
}

const Operator* find_operator(std::string_view name) {
  const auto* const found = std::ranges::find(kOperators, lower_case(name), &Operator::name);
  return found == kOperators.end() ? nullptr : found;
}

std::string_view name_of(Op op) { return std::ranges::find(kOperators, op, &Operator::op)->name; }

Op mirrored(Op comparison) {
  switch (comparison) {
    case Op::kLt: return Op::kGt;
    case Op::kLe: return Op::kGe;
    case Op::kGe: return Op::kLe;
    case Op::kGt: return Op::kLt;
    default: return comparison;
  }
}

Op opposite(Op comparison) {
  switch (comparison) {
    case Op::kLt: return Op::kGe;
    case Op::kLe: return Op::kGt;
    case Op::kGe: return Op::kLt;
    case Op::kGt: return Op::kLe;
    case Op::kEq: return Op::kNe;
    case Op::kNe: return Op::kEq;
    case Op::kIn: return Op::kNotIn;
    default: return Op::kIn;
  }
}

bool compare(Op comparison, Value a, Value b) {
  if (a == kUndefined || b == kUndefined) return false;
  switch (comparison) {
    case Op::kLt: return a < b;
    case Op::kLe: return a <= b;
    case Op::kGe: return a >= b;
    case Op::kGt: return a > b;
    case Op::kEq: return a == b;
    default: return a != b;
  }
}

Value checked_add(Value a, Value b) {
  Value sum = 0;
  const bool overflowed = __builtin_add_overflow(a, b, &sum);
  return checked(overflowed, sum);
}

Value checked_multiply(Value a, Value b) {
  Value product = 0;
  const bool overflowed = __builtin_mul_overflow(a, b, &product);
  return checked(overflowed, product);
}

Value evaluate(const Expr& expr, std::span<const Value> assignment) {
  if (expr.is_constant()) return expr.value;
  if (expr.is_variable()) return assignment[expr.id()];
  if (is_comparison(expr.op)) return evaluate_comparison(expr, assignment) ? 1 : 0;
  if (is_logical(expr.op)) return evaluate_logic(expr, assignment) ? 1 : 0;
  Value result = evaluate(expr.operands[0], assignment);
  if (expr.op == Op::kIf) return evaluate(expr.operands[result == 1 ? 1 : 2], assignment);
  if (expr.op <= Op::kSqr) return combine(expr.op, result, 0);
  for (const Expr& operand : std::span(expr.operands).subspan(1))
    result = combine(expr.op, result, evaluate(operand, assignment));
  return result;
}

void append_variables(const Expr& expr, std::vector<VarId>& variables) {
  if (expr.is_variable()) variables.push_back(expr.id());
  for (const Expr& operand : expr.operands) append_variables(operand, variables);
}

std::string to_text(const Expr& expr, const std::function<std::string(VarId)>& name_of_variable,
                    const Symbols* symbols) {
  if (symbols != nullptr && (expr.is_constant() || expr.op == Op::kRange))
    return symbols->text(*expr.constant_members(), ",");
  if (expr.is_constant()) return std::to_string(expr.value);
  if (expr.is_variable()) return name_of_variable(expr.id());
  if (expr.op == Op::kRange)
    return std::to_string(expr.operands[0].value) + ".." + std::to_string(expr.operands[1].value);
  std::string text = std::string(name_of(expr.op)) + "(";
  for (const Expr& operand : expr.operands) {
    text += (&operand == expr.operands.data() ? "" : ",") + to_text(operand, name_of_variable, symbols);
  }
  return text + ")";
}

}  // namespace becc
