#include "frontend/instance/tuples.hpp"

#include <algorithm>

namespace becc {
namespace {

/// In blocks without a branch, so that the loop is vectorised and a misfit is still seen early.
template <class Cell>
bool store_if_all_fit(std::span<const Value> values, std::optional<Value> star, Tuples& tuples) {
  constexpr size_t kBlock = 4096;
  const bool has_star = star.has_value();
  const Value any = star.value_or(0);
  Buffer<Cell> cells(values.size());
  Cell* const out = cells.data();
  for (size_t first = 0; first < values.size(); first += kBlock) {
    unsigned misfits = 0;
    for (size_t index = first, end = std::min(first + kBlock, values.size()); index < end; ++index) {
      const auto cell = static_cast<Cell>(values[index]);
      const bool is_star = has_star & (values[index] == any);
      const bool is_misfit = (cell != values[index]) | (cell == kAny<Cell>);
      misfits |= static_cast<unsigned>(is_misfit && !is_star);
      out[index] = is_star ? kAny<Cell> : cell;
    }
    if (misfits != 0) return false;
  }
  tuples.cells = std::move(cells);
  return true;
}

}  // namespace

std::optional<Tuples> Tuples::narrowed(size_t arity, std::span<const Value> values,
                                       std::optional<Value> star) {
  Tuples tuples{arity, {}};
  if (store_if_all_fit<int8_t>(values, star, tuples) || store_if_all_fit<int16_t>(values, star, tuples) ||
      store_if_all_fit<int32_t>(values, star, tuples) || store_if_all_fit<int64_t>(values, star, tuples))
    return tuples;
  return std::nullopt;
}

Tuples Tuples::of(size_t arity, const std::vector<Value>& values) {
  return *narrowed(arity, values, kAny<Value>);
}

}  // namespace becc
