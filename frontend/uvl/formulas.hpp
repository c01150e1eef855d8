// UVL's constraints.
#pragma once

#include "frontend/instance/instance.hpp"
#include "frontend/uvl/tokens.hpp"

namespace becc::uvl {

/// Reads one formula over the instance's features, and adds it: as clauses wherever it has their shape.
void add_formula(Tokens& tokens, Instance& instance);

}  // namespace becc::uvl
