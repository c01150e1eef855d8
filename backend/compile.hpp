// The compiler as one function.
#pragma once

#include "backend/container.hpp"
#include "passes/pipeline.hpp"

namespace becc {

/// The .bcsp bytes of a source. Throws `InputError`, also when memory runs out.
FileImage compile(Source source, const CompileOptions& options, const PassHooks& hooks = {});
/// The same for a unit that may hold an instance already.
FileImage compile(Unit unit, const CompileOptions& options, const PassHooks& hooks = {});

}  // namespace becc
