// From a finished IR to the sections of a .bcsp file.
#pragma once

#include "backend/container.hpp"
#include "passes/ir/ir.hpp"
#include "passes/options.hpp"

namespace becc {

/// The .bcsp bytes of a unit that has been through all its passes. Throws `InputError` past the memory limit.
FileImage emit(const Unit& unit, const CompileOptions& options);

}  // namespace becc
