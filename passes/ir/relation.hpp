// The rows of a table inside the compiler.
#pragma once

#include <cstdint>
#include <limits>
#include <memory>
#include <span>
#include <variant>
#include <vector>

#include "frontend/text/buffer.hpp"

namespace becc {

/// A position: of a value in its domain, of a row in a relation, of a column in a scope.
using Index = uint32_t;
using Indices = std::vector<Index>;
using RowList = Buffer<Index>;

constexpr Index kNone = std::numeric_limits<Index>::max();
/// The size of a domain whose bit set is one word.
constexpr size_t kOneWord = 64;

/// `*` in a cell of the given type.
template <class Cell>
constexpr Cell kStar = std::numeric_limits<Cell>::max();

/// Rows of value indices, stored column after column in the narrowest cells that hold them, because
/// nearly all work on a table is a scan of a few columns.
class Relation {
 public:
  /// With unset cells, wide enough for indices below `bound`.
  Relation(size_t arity, size_t rows, size_t bound);
  static Relation from_rows(size_t arity, std::span<const Index> flat_rows);

  [[nodiscard]] size_t arity() const { return arity_; }
  [[nodiscard]] size_t rows() const { return rows_; }
  [[nodiscard]] size_t cells() const { return arity_ * rows_; }
  [[nodiscard]] bool starred() const { return starred_; }
  /// To be called once cells that may hold stars are written.
  void look_for_stars();

  /// Calls `visitor` with the column as a span of its cell type.
  template <class Visitor>
  decltype(auto) read(size_t column, const Visitor& visitor) const {
    return std::visit([&](const auto& all) { return visitor(std::span(all.data() + column * rows_, rows_)); },
                      cells_);
  }
  template <class Visitor>
  void write(size_t column, const Visitor& visitor) {
    std::visit([&](auto& all) { visitor(std::span(all.data() + column * rows_, rows_)); }, cells_);
  }
  /// For code that is not hot. A star reads as `kStar<Index>`.
  [[nodiscard]] Index at(size_t row, size_t column) const;

  [[nodiscard]] Relation select(std::span<const Index> rows, std::span<const Index> columns) const;
  [[nodiscard]] Relation select(std::span<const Index> rows) const;

 private:
  size_t arity_;
  size_t rows_;
  size_t bound_;
  bool starred_ = false;
  std::variant<Buffer<uint8_t>, Buffer<uint16_t>, Buffer<uint32_t>> cells_;
};

using SharedRelation = std::shared_ptr<const Relation>;

inline SharedRelation share(Relation relation) {
  return std::make_shared<const Relation>(std::move(relation));
}

/// 0, 1, ..., count - 1.
template <class List = Indices>
List first_indices(size_t count) {
  List indices(count);
  for (size_t index = 0; index < count; ++index) indices[index] = static_cast<Index>(index);
  return indices;
}

/// The rows below `count` that satisfy `keep`, found without a branch per row.
template <class Predicate>
RowList rows_where(size_t count, const Predicate& keep) {
  RowList rows(count);
  size_t kept = 0;
  for (size_t row = 0; row < count; ++row) {
    rows[kept] = static_cast<Index>(row);
    kept += keep(row) ? 1 : 0;
  }
  rows.resize(kept);
  return rows;
}

}  // namespace becc
