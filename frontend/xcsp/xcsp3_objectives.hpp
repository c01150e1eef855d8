// The <objectives> of an XCSP3 file.
#pragma once

#include "frontend/instance/instance.hpp"
#include "frontend/xcsp/xml.hpp"

namespace becc {

/// Sets the instance's objective, and adds the constraint that defines its variable.
void read_xcsp3_objectives(const Element& objectives, Instance& instance);

}  // namespace becc
