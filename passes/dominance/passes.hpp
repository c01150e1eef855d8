// Presolve that keeps only one best solution, for a file that will be asked nothing else.
#pragma once

#include "passes/ir/ir.hpp"
#include "passes/options.hpp"

namespace becc::passes {

void dominate(Unit& unit, const CompileOptions& options);

}  // namespace becc::passes
