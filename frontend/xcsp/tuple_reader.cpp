#include "frontend/xcsp/tuple_reader.hpp"

#include <algorithm>

namespace becc {
namespace {

Value read_cell(Cursor& cursor, Symbols* symbols) {
  if (cursor.accept('*')) return kAny<Value>;
  if (symbols != nullptr && cursor.at_name()) return symbols->intern(cursor.name());
  return cursor.integer();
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
      if (!fits_cell<Cell>(value)) {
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

}  // namespace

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
