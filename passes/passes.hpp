#pragma once

#include "passes/ir/ir.hpp"
#include "passes/options.hpp"

/// The passes, one file each. Any of them may throw `InputError` or `Refuted`.
namespace becc::passes {

void parse(Unit& unit, const CompileOptions& options);  // bytes to Instance
void lower(Unit& unit, const CompileOptions& options);
void normalize(Unit& unit, const CompileOptions& options);  // Instance to Tables
void join(Unit& unit, const CompileOptions& options);
void reduce(Unit& unit, const CompileOptions& options);
void partition(Unit& unit, const CompileOptions& options);
void factor(Unit& unit, const CompileOptions& options);  // Tables to BinaryCsp
void hide(Unit& unit, const CompileOptions& options);    // Tables to BinaryCsp
void connect(Unit& unit, const CompileOptions& options);
void prune(Unit& unit, const CompileOptions& options);

}  // namespace becc::passes
