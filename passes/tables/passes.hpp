// The passes that clean and shrink tables before any encoding.
#pragma once

#include "passes/ir/ir.hpp"
#include "passes/options.hpp"

namespace becc::passes {

void normalize(Unit& unit, const CompileOptions& options);  // Instance to Tables
void join(Unit& unit, const CompileOptions& options);
void reduce(Unit& unit, const CompileOptions& options);
void compress(Unit& unit, const CompileOptions& options);

}  // namespace becc::passes
