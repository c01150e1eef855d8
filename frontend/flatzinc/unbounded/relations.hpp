// What the constraints say of the variables that have no bounds.
#pragma once

#include "frontend/flatzinc/syntax/program.hpp"
#include "frontend/instance/extent.hpp"

namespace becc::flatzinc {

/// One constraint, reduced to what matters for the size of its variables. A function has its result first.
struct Relation {
  enum class Kind {
    kLinear,  // the weighted sum of the atoms is compared with the ends of `sum`
    kProduct,
    kQuotient,
    kRemainder,
    kPower,
    kAbsolute,
    kMaximum,
    kMinimum,
    kElement,     // the result is one of the other atoms
    kComparison,  // the atoms are compared with each other, shifted by no more than `sum` and the others
                  // reach
    kSize,        // the length or height of a task, which is added to others
    kOther,
  };

  Kind kind;
  std::vector<Atom> atoms;
  std::vector<Value> coefficients = {};
  Extent sum = {0, 0};
  /// Of a linear one: the sum must lie within `sum`. A reified relation or a disequality bounds nothing.
  bool is_enforced = true;
};

/// Of the calls that have such a variable. A malformed call gives anything, and is refused later.
std::vector<Relation> relations_of(const Program& program);

/// low <= atom <= high.
inline Relation within(Atom atom, Extent extent) { return {Relation::Kind::kLinear, {atom}, {1}, extent}; }

inline Extent range_of(Atom atom, std::span<const Extent> variables) {
  return atom.is_variable ? variables[atom.number()] : Extent{atom.value, atom.value};
}

inline bool is_finite(Extent extent) { return extent.magnitude() < Extent::kInfinite; }

}  // namespace becc::flatzinc
