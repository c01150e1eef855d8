// The check of an IR's invariants.
#pragma once

#include "passes/ir/ir.hpp"

namespace becc {

/// Throws `std::logic_error` if the unit breaks an invariant that ir.hpp states. Slow: meant for tests.
void verify(const Unit& unit);

}  // namespace becc
