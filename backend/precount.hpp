// Adding the decision graph to a compiled file.
#pragma once

#include "backend/container.hpp"
#include "passes/pipeline.hpp"

namespace becc {

/// Past a limit it warns, and returns the file as it is.
FileImage with_decision_graph(FileImage file, const CompileOptions& options, const PassHooks& hooks);

}  // namespace becc
