// Keeping symbols and numbers apart.
#pragma once

#include "frontend/instance/instance.hpp"

namespace becc {

/// A symbol's code is a number, so `lt(size,41)` would have an answer, and a senseless one. This refuses it.
/// `source` is the constraint's text, which tells a large number from the code that equals it.
void require_matching_sorts(const Constraint& constraint, const Instance& instance, std::string_view source);

}  // namespace becc
