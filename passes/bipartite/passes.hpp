// The passes that make the bipartite encoding.
#pragma once

#include "passes/ir/ir.hpp"
#include "passes/options.hpp"

namespace becc::passes {

void partition(Unit& unit, const CompileOptions& options);
void factor(Unit& unit, const CompileOptions& options);  // Tables to BinaryCsp
void prune(Unit& unit, const CompileOptions& options);

}  // namespace becc::passes
