// Each reduction works on the model that the last has left, so none drops the solution that another counts
// on.
#include "passes/dominance/passes.hpp"
#include "passes/dominance/reductions.hpp"
#include "passes/simplify/reductions.hpp"
#include "runtime/parameters/parameters.hpp"

namespace becc::passes {

void dominate(Unit& unit, const CompileOptions& /*options*/) {
  if (unit.primitives.empty()) return;
  simplification::LoweredModel model(unit);
  dominance::drop_blocked_halves(model);
  for (size_t round = 0; round < params.simplify_rounds; ++round) {
    const uint64_t version = model.version();
    dominance::fix_by_locks(model);
    if (model.version() == version) break;
    simplification::propagate(model);
  }
  dominance::break_symmetries(model);
  model.write_back();
  if (unit.instance.objective || params.bve_effort == 0) return;
  simplification::LoweredModel rest(unit);
  unit.extension = dominance::eliminate_variables(rest);
  rest.write_back();
}

}  // namespace becc::passes
