// FlatZinc, as MiniZinc writes it for becc's library or for the standard one.
#pragma once

#include <string_view>

#include "frontend/flatzinc/unbounded/confinement.hpp"
#include "frontend/instance/instance.hpp"

namespace becc {

namespace flatzinc {

Instance instance_of(Program program, const Confinement& confinement);

/// The line of a variable whose range may lack solutions, and a sentence that says so. Else the text is
/// empty.
std::pair<uint32_t, std::string> cut_of(const Confinement& confinement, const Program& program);

}  // namespace flatzinc

/// Of plain text. It warns if it has to cut the range of a variable without bounds.
Instance read_flatzinc(std::string_view text);

}  // namespace becc
