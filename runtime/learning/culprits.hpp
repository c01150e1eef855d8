// The decisions behind a wipe-out.
#pragma once

#include "runtime/learning/explainer.hpp"

namespace becc::rt {

/// The levels, ascending, whose decisions together empty the node of the last event.
std::vector<uint32_t> levels_behind_wipe_out(const Domains& domains, Explainer& explainer);

}  // namespace becc::rt
