// Groups of alternatives that were written as a square of clauses.
#pragma once

#include "frontend/instance/instance.hpp"

namespace becc::passes {

/// Replaces each large clique of literals that exclude each other by one sum.
void group_alternatives(Instance& instance);

}  // namespace becc::passes
