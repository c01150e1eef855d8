#pragma once

#include <limits>
#include <variant>

#include "frontend/instance/symbols.hpp"
#include "frontend/text/buffer.hpp"
#include "frontend/text/cursor.hpp"

namespace becc {

/// `*` in a cell of the given type.
template <class Cell>
constexpr Cell kAny = std::numeric_limits<Cell>::min();

/// Tuples as written, row after row, in the narrowest cells that hold them.
struct Tuples {
  size_t arity = 1;
  std::variant<Buffer<int8_t>, Buffer<int16_t>, Buffer<int32_t>, Buffer<int64_t>> cells;

  /// Narrows row-major `values`, in which a star is `kAny<Value>`.
  static Tuples of(size_t arity, const std::vector<Value>& values);

  [[nodiscard]] size_t size() const {
    return std::visit([](const auto& flat) { return flat.size(); }, cells) / arity;
  }
  /// A star reads as `kAny<Value>`.
  [[nodiscard]] Value at(size_t row, size_t column) const {
    return std::visit(
        [&]<class Cell>(const Buffer<Cell>& flat) {
          const Cell cell = flat[row * arity + column];
          return cell == kAny<Cell> ? kAny<Value> : Value{cell};
        },
        cells);
  }
};

/// Reads `(1,2)(3,*)` to the end of the text. Names are allowed only if `symbols` is given.
Tuples read_tuples(Cursor cursor, size_t arity, Symbols* symbols = nullptr);

/// The vector kernel of `read_tuples`, for the usual large table: numbers below 100 and no blanks.
/// Appends a prefix of whole tuples to the empty `cells` and returns its length in characters. It stops
/// before anything unusual, and at once on a processor without AVX2 and BMI2.
size_t scan_plain_tuples(std::string_view text, size_t arity, Buffer<int8_t>& cells);

}  // namespace becc
