// Deletes the values, factor tuples and pairs that are not arc consistent, so that they take no room in the
// file's bit matrices.
#include "passes/bipartite/passes.hpp"
#include "passes/tables/consistency.hpp"
#include "runtime/parameters/parameters.hpp"

namespace becc::passes {

void prune(Unit& unit, const CompileOptions& options) {
  // A cycle of inequalities loses one value per round; the runtime's bit sets finish that far faster.
  make_consistent(std::get<BinaryCsp>(unit.ir), options.paper ? kUnlimitedEffort : params.prune_effort);
}

}  // namespace becc::passes
