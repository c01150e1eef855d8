// The pass that replaces the constraints which the later passes do not know.
#pragma once

#include "passes/ir/ir.hpp"
#include "passes/options.hpp"

namespace becc::passes {

void lower(Unit& unit, const CompileOptions& options);

}  // namespace becc::passes
