// The passes from which search gets better bounds on the objective.
#pragma once

#include "passes/ir/ir.hpp"
#include "passes/options.hpp"

namespace becc::passes {

void relax(Unit& unit, const CompileOptions& options);
void bound_by_row_costs(Unit& unit, const CompileOptions& options);

}  // namespace becc::passes
