// The global constraints of the package's `_globals.py` as an instance's.
#pragma once

#include "python/native/terms.hpp"

namespace becc::python {

/// The lists are those of its `Global`, in the same order.
void post_global(std::string_view name, TermRows lists, TermBuilder& builder);

}  // namespace becc::python
