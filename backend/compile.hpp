// The compiler as one function.
#pragma once

#include "backend/container.hpp"
#include "passes/pipeline.hpp"

namespace becc {

/// The .bcsp bytes of a source file. Throws `InputError`, also when memory runs out.
FileImage compile(Bytes source, const CompileOptions& options, const PassHooks& hooks = {});

}  // namespace becc
