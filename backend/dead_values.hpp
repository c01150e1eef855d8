// The general check for slips in variant tables: a value that a row allows should be in some product.
#pragma once

#include "backend/container.hpp"
#include "passes/pipeline.hpp"

namespace becc {

/// Of the values that the instance has mentions of. `file` is the instance, compiled.
void warn_of_dead_values(const Instance& instance, const FileImage& file, const PassHooks& hooks);

}  // namespace becc
