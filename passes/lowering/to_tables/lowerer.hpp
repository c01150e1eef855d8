// What a constraint is said in, whether it is to become tables or primitives.
#pragma once

#include "frontend/instance/constraints.hpp"

namespace becc::lowering {

class Lowerer {
 public:
  Lowerer() = default;
  Lowerer(const Lowerer&) = delete;
  Lowerer& operator=(const Lowerer&) = delete;
  virtual ~Lowerer() = default;

  /// Refuses the constraint at once if this many more parts, and as tables this many rows, would pass a
  /// limit.
  virtual void expect(double parts, double rows) const = 0;
  [[nodiscard]] virtual const ValueSet& value_set(VarId variable) const = 0;
  /// Makes the predicate true.
  virtual void require(const Expr& predicate) = 0;
  /// Makes the sum of the terms meet the condition.
  virtual void require_sum(Terms terms, Condition condition) = 0;
  /// A variable that equals the term; the same one for the same term.
  virtual VarId variable_for(const Expr& term) = 0;
  /// Includes all the values that the term can take.
  virtual ValueSet possible_values(const Expr& term) { return value_set(variable_for(term)); }
};

}  // namespace becc::lowering
