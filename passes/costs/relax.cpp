// Decides whether search is to use the linear relaxation. The runtime derives the rows itself, since it knows
// the domains at its root and the objective that is asked for, and since most runs end before they need any.
#include "passes/costs/passes.hpp"

namespace becc::passes {

void relax(Unit& unit, const CompileOptions& /*options*/) {
  // From clauses alone it refutes no more than unit propagation does.
  unit.is_relaxed =
      !unit.primitives.primitives.empty() || (!unit.primitives.empty() && unit.instance.objective);
}

}  // namespace becc::passes
