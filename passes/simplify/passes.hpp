// Presolve on the lowered model, where clauses and sums are plain to see whatever the input format was.
#pragma once

#include "passes/ir/ir.hpp"
#include "passes/options.hpp"

namespace becc::passes {

void simplify(Unit& unit, const CompileOptions& options);

}  // namespace becc::passes
