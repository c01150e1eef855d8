// Unsatisfiable cores.
#pragma once

#include "runtime/search/engine.hpp"

namespace becc::rt {

/// After a search that was exhausted: some of its assumptions that cannot hold together.
Decisions small_core(Engine& engine);

}  // namespace becc::rt
