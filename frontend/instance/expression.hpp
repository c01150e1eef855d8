// Integer and logical expressions, and their values.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/instance/symbols.hpp"
#include "frontend/instance/value_set.hpp"

namespace becc {

using VarId = uint32_t;

// clang-format off
enum class Op : uint8_t {
  kConstant, kVariable,
  kWord,         // only inside a reader: a symbol that may yet turn out to be numbers
  kSet, kRange,  // only as the right side of `in` and `notin`: members, and two constant bounds
  kNeg, kAbs, kSqr, kSub, kDiv, kMod, kPow, kDist, kAdd, kMul, kMin, kMax, kIf,
  kLt, kLe, kGe, kGt, kEq, kNe, kIn, kNotIn,
  kNot, kImp, kAnd, kOr, kXor, kIff,
};
// clang-format on

struct Expr;
using Terms = std::vector<Expr>;

struct Expr {
  Op op = Op::kConstant;
  Value value = 0;  // the constant, or the variable's id
  Terms operands;

  static Expr constant(Value value) { return {Op::kConstant, value, {}}; }
  static Expr variable(VarId id) { return {Op::kVariable, id, {}}; }
  static Expr call(Op op, Terms operands) { return {op, 0, std::move(operands)}; }
  static Expr set(const ValueSet& values);

  bool operator==(const Expr&) const = default;
  [[nodiscard]] bool is_constant() const { return op == Op::kConstant; }
  [[nodiscard]] bool is_variable() const { return op == Op::kVariable; }
  [[nodiscard]] bool is_set() const { return op == Op::kSet || op == Op::kRange; }
  [[nodiscard]] VarId id() const { return static_cast<VarId>(value); }
  /// Of a set, if all its members are constant.
  [[nodiscard]] std::optional<ValueSet> constant_members() const;
};

struct Operator {
  std::string_view name;
  Op op;
  size_t min_operands;
  size_t max_operands;
};

/// In small or capital letters.
const Operator* find_operator(std::string_view name);
std::string_view name_of(Op op);
constexpr bool is_comparison(Op op) { return op >= Op::kLt && op <= Op::kNotIn; }
constexpr bool is_logical(Op op) { return op >= Op::kNot; }
constexpr bool is_predicate(Op op) { return op >= Op::kLt; }
/// The comparison that holds of two defined values exactly where this one does not.
Op opposite(Op comparison);
/// The same comparison with its sides swapped.
Op mirrored(Op comparison);
/// Of two values.
bool compare(Op comparison, Value a, Value b);

/// The value of a division by zero. Arithmetic passes it on, and the nearest comparison is then false.
constexpr Value kUndefined = kMinValue;

/// These refuse the input if the result does not fit 64 bits.
Value checked_add(Value a, Value b);
Value checked_multiply(Value a, Value b);

/// True is 1; logical operators take everything else as false. An overflow in an operand of `and`, `or` or
/// `imp` is an error only if no other operand settles the result.
Value evaluate(const Expr& expr, std::span<const Value> assignment);

/// With repeats.
void append_variables(const Expr& expr, std::vector<VarId>& variables);

/// In XCSP3's functional notation. With `symbols`, their codes are shown by name.
std::string to_text(const Expr& expr, const std::function<std::string(VarId)>& name_of_variable,
                    const Symbols* symbols = nullptr);

}  // namespace becc
