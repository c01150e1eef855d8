// What each constraint means.
#pragma once

#include <span>

#include "frontend/instance/constraints.hpp"

namespace becc {

/// Whether the constraint holds, straight from its definition. This is the reference for `becheck` and
/// for the tests, so it stays plain and shares nothing with the passes.
bool holds(const Constraint& constraint, std::span<const Value> assignment);

}  // namespace becc
