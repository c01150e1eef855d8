// The pass that simplifies an instance before it is lowered.
#pragma once

#include "passes/ir/ir.hpp"
#include "passes/options.hpp"

namespace becc::passes {

void presolve(Unit& unit, const CompileOptions& options);

}  // namespace becc::passes
