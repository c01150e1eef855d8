// The linear constraints that follow from the primitives, the clauses and the tables.
#pragma once

#include "runtime/relaxation/program/row_builder.hpp"

namespace becc::rt {

/// From the engine at its root. `objective` is kNone, or a view that is to be as small as it can. Where there
/// would be too many terms, the kinds of rows that tend to say least are left out.
Linearization linearize(const Model& model, const Domains& domains, const Bounds& bounds, ViewId objective,
                        WorkMeter& meter);

}  // namespace becc::rt
