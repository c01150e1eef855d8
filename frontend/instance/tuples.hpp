// The rows of a table, as the file lists them.
#pragma once

#include <limits>
#include <optional>
#include <span>
#include <variant>

#include "frontend/text/buffer.hpp"
#include "frontend/text/integers.hpp"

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
  /// The same with any star, or none. Nothing if a value is `kAny<Value>` and no star.
  static std::optional<Tuples> narrowed(size_t arity, std::span<const Value> values,
                                        std::optional<Value> star);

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

template <class Cell>
bool fits_cell(Value value) {
  return value == kAny<Value> || (value > kAny<Cell> && value <= std::numeric_limits<Cell>::max());
}

template <class Cell>
Cell to_cell(Value value) {
  return value == kAny<Value> ? kAny<Cell> : static_cast<Cell>(value);
}

}  // namespace becc
