// The constraints that do not become tables. Passes after `simplify` carry them along unchanged.
#pragma once

#include <map>
#include <memory>
#include <vector>

#include "frontend/instance/expression.hpp"
#include "passes/ir/relation.hpp"

namespace becc {

/// A variable's remaining values, ascending. Null for one that is a bounds variable, or occurs in no
/// constraint.
using ValueList = std::shared_ptr<const std::vector<Value>>;

/// A function of one variable, value by value.
struct Mapping {
  ValueList inputs;
  std::vector<Value> outputs;
  Interval bounds;
  bool injective;

  [[nodiscard]] Value at(Value input) const;
};

/// An integer that depends on at most one variable. The first view is the constant 0.
struct ViewDefinition {
  enum class Kind : uint8_t {
    kShifted,  // the variable, or 0 if there is none, plus the argument
    kMapped,
    kTest,  // 1 if the variable equals the argument, else 0
  };
  Kind kind = Kind::kShifted;
  VarId variable = kNone;
  Value argument = 0;
  std::shared_ptr<const Mapping> mapping = {};

  [[nodiscard]] Value at(Value input) const;
};

/// Twice a view's number, plus one for its negation.
using ViewId = uint32_t;
constexpr ViewId negated(ViewId operand) { return operand ^ 1; }

/// The variable has one of those values. Without a variable, it is true unless there are none.
struct DomainLiteral {
  VarId variable = kNone;
  ValueSet values;

  static DomainLiteral constant(bool truth) { return {kNone, truth ? ValueSet().complement() : ValueSet()}; }
  [[nodiscard]] bool is(bool truth) const { return variable == kNone && values.empty() != truth; }
  [[nodiscard]] DomainLiteral opposite() const { return {variable, values.complement()}; }
};

/// docs/format.md gives each kind's operands and meaning.
struct Primitive {
  // clang-format off
  enum class Kind : uint32_t {
    kLinearLessEqual, kLinearNotEqual, kEqual, kMaximum, kProduct, kElementBounds, kElementValues, kAllDifferent, kMatching,
    kInverse, kCircuit, kReachability, kLex, kTimetable, kEnergy, kEdgeFinding, kAllDifferentBounds,
    kCostNetwork, kDistinctLists,
  };
  // clang-format on
  Kind kind;
  std::vector<ViewId> operands;
  std::vector<Value> parameters = {};
  DomainLiteral condition = DomainLiteral::constant(true);
  uint32_t line = 0;
  bool breaks_symmetry = false;  // so an assignment that violates only this is a solution too
};

const char* name_of(Primitive::Kind kind);

struct Clause {
  std::vector<DomainLiteral> literals;
  uint32_t line = 0;

  [[nodiscard]] std::vector<VarId> variables() const;
};

/// A bounds variable is in no table, has only shifted views, and only literals that are bounds. Every
/// auxiliary variable mentioned here is a function of the declared ones, so search may branch on it without
/// changing a count.
struct PrimitiveSet {
  /// What keeps the runtime's arithmetic within 64 bits: the limits on any operand, on the terms of one sign
  /// in a sum, and on the times and sizes of tasks.
  static constexpr Value kMaxMagnitude = Value{1} << 62;
  static constexpr Value kMaxTotal = kMaxValue - 4;
  static constexpr Value kMaxTime = Value{1} << 59;
  /// Of one entry in a cost network, and of its number of functions.
  static constexpr Value kMaxCost = Value{1} << 40;
  static constexpr size_t kMaxCostFunctions = size_t{1} << 20;

  std::vector<ViewDefinition> views{1};
  std::vector<Primitive> primitives;
  std::vector<Clause> clauses;
  std::map<VarId, Interval> bounds_variables;

  [[nodiscard]] bool empty() const {
    return primitives.empty() && clauses.empty() && bounds_variables.empty();
  }
  /// Distinct and ascending, the condition's included.
  [[nodiscard]] std::vector<VarId> variables_of(const Primitive& primitive) const;
};

}  // namespace becc
