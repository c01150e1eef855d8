#include "frontend/xcsp/tuple_reader.hpp"

#include <algorithm>

#include "frontend/text/stop.hpp"
#include "frontend/xcsp/value_sets.hpp"

namespace becc {
namespace {

Value read_cell(Cursor& cursor, std::span<Symbols* const> symbols, size_t column) {
  if (column < symbols.size() && cursor.next_word() != "*") {
    if (symbols[column] != nullptr) return read_symbol(cursor, *symbols[column]);
    // Like any value outside its domain, a name in a column of integers matches nothing.
    if (cursor.at_name()) return read_symbol(cursor, **std::ranges::find_if(symbols, std::identity()));
  }
  return cursor.accept('*') ? kAny<Value> : cursor.integer();
}

template <class Narrow, class Int128>
void widen(Tuples& tuples) {
  const auto& narrow = std::get<Buffer<Narrow>>(tuples.cells);
  Buffer<Int128> wide(narrow.size());
  std::transform(narrow.begin(), narrow.end(), wide.begin(),
                 [](Narrow cell) { return cell == kAny<Narrow> ? kAny<Int128> : Int128{cell}; });
  tuples.cells = std::move(wide);
}

/// Appends tuples until the text ends (true) or the next tuple needs wider cells (false).
template <class Cell>
bool read_while_cells_fit(Cursor& cursor, Tuples& tuples, std::span<Symbols* const> symbols) {
  auto& cells = std::get<Buffer<Cell>>(tuples.cells);
  while (!cursor.at_end()) {
    heed_stop();
    const Cursor start = cursor;
    const size_t first = cells.size();
    cursor.expect('(');
    do {
      const Value value = read_cell(cursor, symbols, cells.size() - first);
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

Tuples read_tuples(Cursor cursor, size_t arity, std::span<Symbols* const> symbols) {
  Tuples tuples{arity, {}};
  cursor.peek();
  if (symbols.empty())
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
