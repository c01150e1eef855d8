// An instance as XCSP3.
#pragma once

#include <string>

#include "frontend/instance/instance.hpp"

namespace becc {

/// It has as many solutions. Auxiliary variables are declared like the others, which determine them.
std::string to_xcsp3(Instance instance);

}  // namespace becc
