// Finds the allDifferent constraints that a model spells out pair by pair.
#pragma once

#include "frontend/instance/instance.hpp"

namespace becc::passes {

/// Adds an allDifferent for cliques of `ne(x,y)` that have few values to spare, where counting them shows
/// what no pair can. The pairs stay.
void add_cliques(Instance& instance);

}  // namespace becc::passes
