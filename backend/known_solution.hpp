// Checks that no pass cuts off a known solution.
#pragma once

#include <string>
#include <vector>

#include "passes/pipeline.hpp"

namespace becc {

/// After that pass. `values` are `NAME=VALUE`, and may leave variables out. Throws `rt::CheckFailure`.
void check_known_solution(const Pass& pass, const Unit& unit, const std::vector<std::string>& values);

}  // namespace becc
