// The reader of XCSP 2.1.
#pragma once

#include "frontend/instance/instance.hpp"
#include "frontend/xcsp/xml.hpp"

namespace becc {

/// XCSP 2.1 in its abridged notation: relations, predicates and allDifferent.
Instance read_xcsp2(const Element& root);

}  // namespace becc
