// DIMACS CNF, with the names in its comments.
#pragma once

#include <string_view>

#include "frontend/instance/instance.hpp"

namespace becc {

/// Of plain text.
Instance read_dimacs(std::string_view text);

}  // namespace becc
