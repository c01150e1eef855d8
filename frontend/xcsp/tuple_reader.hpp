// The text of a table's tuples.
#pragma once

#include <span>

#include "frontend/instance/symbols.hpp"
#include "frontend/instance/tuples.hpp"
#include "frontend/text/cursor.hpp"

namespace becc {

/// Reads `(1,2)(3,*)` to the end of the text. `symbols` is empty, or has an entry per column that is null
/// unless the column is symbolic.
Tuples read_tuples(Cursor cursor, size_t arity, std::span<Symbols* const> symbols = {});

/// The vector kernel of `read_tuples`, for the usual large table: numbers below 100 and no blanks.
/// Appends a prefix of whole tuples to the empty `cells` and returns its length in characters. It stops
/// before anything unusual, and at once on a processor without AVX2 and BMI2.
size_t scan_plain_tuples(std::string_view text, size_t arity, Buffer<int8_t>& cells);

}  // namespace becc
