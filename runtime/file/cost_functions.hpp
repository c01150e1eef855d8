// The parameters of a cost network, as its binary cost functions.
#pragma once

#include <cstdint>
#include <span>

#include "runtime/file/format.hpp"

namespace becc::rt {

struct CostFunction {
  size_t first;  // among the network's items
  size_t second;
  size_t rows;  // positions of the first item
  size_t columns;
  std::span<const int64_t> costs;

  [[nodiscard]] int64_t at(int64_t row, int64_t column) const {
    return costs[static_cast<size_t>(row) * columns + static_cast<size_t>(column)];
  }
};

/// The parameters are a coefficient and a constant, and then each function in turn. False if they do not end
/// with a whole one.
template <class Visit>
bool for_each_cost_function(std::span<const int64_t> parameters, const Visit& visit) {
  constexpr size_t kHead = 4;
  if (parameters.size() < 2) return false;
  for (auto rest = parameters.subspan(2); !rest.empty();) {
    if (rest.size() < kHead) return false;
    const auto field = [&](size_t index) { return static_cast<size_t>(rest[index]); };
    if (field(2) == 0 || field(3) == 0 || field(2) > (rest.size() - kHead) / field(3)) return false;
    const size_t size = field(2) * field(3);
    visit(CostFunction{field(0), field(1), field(2), field(3), rest.subspan(kHead, size)});
    rest = rest.subspan(kHead + size);
  }
  return true;
}

}  // namespace becc::rt
