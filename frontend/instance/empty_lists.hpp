// Constraints on no items, as a program's loops produce them.
#pragma once

#include "frontend/instance/constraints.hpp"

namespace becc {

/// The same constraint as a predicate if its main list is empty, since the passes expect an item.
Constraint::Form without_empty_lists(Constraint::Form form);

/// What the operator gives on no operands, if it has such a value.
std::optional<Value> identity_of(Op op);

}  // namespace becc
