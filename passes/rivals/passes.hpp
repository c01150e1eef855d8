// The passes that make the encodings which the paper compares with.
#pragma once

#include "passes/ir/ir.hpp"
#include "passes/options.hpp"

namespace becc::passes {

void hide(Unit& unit, const CompileOptions& options);  // Tables to BinaryCsp
void connect(Unit& unit, const CompileOptions& options);
void layer(Unit& unit, const CompileOptions& options);  // Tables to BinaryCsp

}  // namespace becc::passes
