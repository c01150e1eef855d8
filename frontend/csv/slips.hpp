// What variant tables say, but probably do not mean.
#pragma once

#include "frontend/instance/instance.hpp"

namespace becc {

/// Doubts the instance's tables and the values that it has mentions of, wherever the cells came from. A slip
/// makes a new value or variable, which joins nothing and forbids nothing.
void doubt_slips(Instance& instance);

/// The same for texts that differ only in case, in blanks, or in how they write a number.
std::string outline_of(std::string_view text);

}  // namespace becc
