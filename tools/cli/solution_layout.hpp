// Which names and values a solution's line has, in which order.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "becc/becc.hpp"

namespace becc::cli {

struct SolutionLayout {
  static constexpr size_t kHole = SIZE_MAX;

  /// With `compact`, an array is named once, as `m[][]`, and has a value for every cell.
  SolutionLayout(const Problem& problem, bool compact);

  std::vector<std::string> names;
  std::vector<size_t> variables;  // per value
};

}  // namespace becc::cli
