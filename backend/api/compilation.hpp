// The compiler under the public options and errors.
#pragma once

#include "becc/compiler.hpp"
#include "passes/ir/ir.hpp"

namespace becc::api {

/// `make_unit` gives a source or an instance, and may throw `InputError`.
Problem compile_unit(const std::function<Unit()>& make_unit, const compiler::Options& options);

}  // namespace becc::api
