#include "frontend/instance/tuples.hpp"

#include <algorithm>

namespace becc {
namespace {

template <class Cell>
bool store_if_all_fit(const std::vector<Value>& values, Tuples& tuples) {
  if (!std::all_of(values.begin(), values.end(), fits_cell<Cell>)) return false;
  Buffer<Cell> cells(values.size());
  std::transform(values.begin(), values.end(), cells.begin(), to_cell<Cell>);
  tuples.cells = std::move(cells);
  return true;
}

}  // namespace

Tuples Tuples::of(size_t arity, const std::vector<Value>& values) {
  Tuples tuples{arity, {}};
  if (!store_if_all_fit<int8_t>(values, tuples) && !store_if_all_fit<int16_t>(values, tuples) &&
      !store_if_all_fit<int32_t>(values, tuples)) {
    store_if_all_fit<int64_t>(values, tuples);
  }
  return tuples;
}

}  // namespace becc
