// Tables whose cells are Python objects, or an array of integers.
#pragma once

#include "backend/api/statements.hpp"
#include "python/native/bindings.hpp"

namespace becc::python {

/// The module's `Table`. It never changes once a model has it, so copies of the model share it.
using Table = api::Statements::Table;

}  // namespace becc::python
