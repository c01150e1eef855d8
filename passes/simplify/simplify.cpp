// Runs the reductions towards a fixpoint. Each keeps every solution, so counts and samples stay as they are.
#include "passes/simplify/passes.hpp"
#include "passes/simplify/reductions.hpp"
#include "runtime/parameters/parameters.hpp"

namespace becc::passes {

void simplify(Unit& unit, const CompileOptions& /*options*/) {
  using namespace simplification;
  if (unit.primitives.empty() || params.simplify_rounds == 0) return;
  LoweredModel model(unit);
  propagate(model);
  for (size_t round = 0; round < params.simplify_rounds; ++round) {
    const uint64_t version = model.version();
    merge_parallel_rows(model, round == 0);
    if (round == 0) eliminate_parities(model);
    const bool has_substituted = substitute_equivalent_literals(model);
    if (!has_substituted && version >= model.last_decisive_change()) break;
    propagate(model);
  }
  check_divisibility(model);
  gather_at_most_ones(model);
  subsume_clauses(model);
  model.write_back();
}

}  // namespace becc::passes
