// Feature models in the Universal Variability Language: its Boolean level, with group cardinalities.
#pragma once

#include <string_view>

#include "frontend/instance/instance.hpp"

namespace becc {

/// Of plain text. Each feature is a variable, which is 1 if it is selected.
Instance read_uvl(std::string_view text);

}  // namespace becc
