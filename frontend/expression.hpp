#pragma once

#include <cstdint>
#include <vector>

#include "frontend/value_set.hpp"

namespace becc {

using VarId = uint32_t;

enum class Op : uint8_t { kConstant, kVariable };

/// An item of a list.
struct Expr {
  Op op = Op::kConstant;
  Value value = 0;  // the constant, or the variable's id

  static Expr constant(Value value) { return {Op::kConstant, value}; }
  static Expr variable(VarId id) { return {Op::kVariable, id}; }
  [[nodiscard]] bool is_variable() const { return op == Op::kVariable; }
  [[nodiscard]] VarId id() const { return static_cast<VarId>(value); }
};

using Terms = std::vector<Expr>;

}  // namespace becc
