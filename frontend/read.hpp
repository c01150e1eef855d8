// From a file's bytes to an instance, by whichever reader its content calls for.
#pragma once

#include "frontend/instance/instance.hpp"
#include "frontend/text/bytes.hpp"

namespace becc {

/// Throws `InputError`.
Instance read_instance(Bytes bytes);

}  // namespace becc
