// FlatZinc, as MiniZinc writes it for becc's library or for the standard one.
#pragma once

#include <string_view>

#include "frontend/instance/instance.hpp"

namespace becc {

/// Of plain text.
Instance read_flatzinc(std::string_view text);

}  // namespace becc
