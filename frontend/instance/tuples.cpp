#include "frontend/instance/tuples.hpp"

#include <algorithm>

namespace becc {
namespace {

Value read_cell(Cursor& cursor, Symbols* symbols) {
  if (cursor.accept('*')) return kAny<Value>;
  if (symbols != nullptr && cursor.at_name()) return symbols->intern(cursor.name());
  return cursor.integer();
}

template <class Cell>
bool fits(Value value) {
  return value == kAny<Value> || (value > kAny<Cell> && value <= std::numeric_limits<Cell>::max());
}

template <class Cell>
Cell to_cell(Value value) {
  return value == kAny<Value> ? kAny<Cell> : static_cast<Cell>(value);
}

template <class Narrow, class Wide>
void widen(Tuples& tuples) {
  const auto& narrow = std::get<Buffer<Narrow>>(tuples.cells);
  Buffer<Wide> wide(narrow.size());
  std::transform(narrow.begin(), narrow.end(), wide.begin(),
                 [](Narrow cell) { return cell == kAny<Narrow> ? kAny<Wide> : Wide{cell}; });
  tuples.cells = std::move(wide);
}

/// Appends tuples until the text ends (true) or the next tuple needs wider cells (false).
template <class Cell>
bool read_while_cells_fit(Cursor& cursor, Tuples& tuples, Symbols* symbols) {
  auto& cells = std::get<Buffer<Cell>>(tuples.cells);
  while (!cursor.at_end()) {
    const Cursor start = cursor;
    const size_t first = cells.size();
    cursor.expect('(');
    do {
      const Value value = read_cell(cursor, symbols);
      if (!fits<Cell>(value)) {
        cursor = start;
        cells.resize(first);
        return false;
      }
      cells.push_back(to_cell<Cell>(value));
    } while (cursor.accept(','));
    cursor.expect(')');
    if (cells.size() - first != tuples.arity) {
      start.fail("a tuple has " + std::to_string(cells.size() - first) + " values, but the list has " +
                 std::to_string(tuples.arity) + " variables");
    }
  }
  return true;
}

template <class Cell>
bool store_if_all_fit(const std::vector<Value>& values, Tuples& tuples) {
  if (!std::all_of(values.begin(), values.end(), fits<Cell>)) return false;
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

Tuples read_tuples(Cursor cursor, size_t arity, Symbols* symbols) {
  Tuples tuples{arity, {}};
  cursor.peek();
  cursor.skip(scan_plain_tuples(cursor.rest(), arity, std::get<Buffer<int8_t>>(tuples.cells)));
  if (read_while_cells_fit<int8_t>(cursor, tuples, symbols)) return tuples;
  widen<int8_t, int16_t>(tuples);
  if (read_while_cells_fit<int16_t>(cursor, tuples, symbols)) return tuples;
  widen<int16_t, int32_t>(tuples);
  if (read_while_cells_fit<int32_t>(cursor, tuples, symbols)) return tuples;
  widen<int32_t, int64_t>(tuples);
  read_while_cells_fit<int64_t>(cursor, tuples, symbols);
  return tuples;
}

}  // namespace becc
