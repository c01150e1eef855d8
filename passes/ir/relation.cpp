#include "passes/ir/relation.hpp"

#include <algorithm>

#include "frontend/text/error.hpp"

namespace becc {

Relation::Relation(size_t arity, size_t rows, size_t bound) : arity_(arity), rows_(rows), bound_(bound) {
  if (rows >= kNone / 2) unsupported("a table of " + std::to_string(rows) + " rows is too large");
  if (bound <= kStar<uint8_t>) {
    cells_.emplace<Buffer<uint8_t>>(cells());
  } else if (bound <= kStar<uint16_t>) {
    cells_.emplace<Buffer<uint16_t>>(cells());
  } else {
    cells_.emplace<Buffer<uint32_t>>(cells());
  }
}

Relation Relation::from_rows(size_t arity, std::span<const Index> flat_rows) {
  Index bound = 0;
  for (const Index cell : flat_rows) bound = std::max(bound, cell + 1);  // a star wraps to 0
  Relation relation(arity, flat_rows.size() / arity, bound);
  for (size_t column = 0; column < arity; ++column) {
    relation.write(column, [&]<class Cell>(std::span<Cell> cells) {
      for (size_t row = 0; row < cells.size(); ++row)
        cells[row] = static_cast<Cell>(flat_rows[row * arity + column]);
    });
  }
  relation.look_for_stars();
  return relation;
}

void Relation::look_for_stars() {
  starred_ = std::visit(
      []<class Cell>(const Buffer<Cell>& all) {
        Cell highest = 0;
        for (const Cell cell : all) highest = std::max(highest, cell);
        return highest == kStar<Cell>;
      },
      cells_);
}

Index Relation::at(size_t row, size_t column) const {
  return read(column, [&]<class Cell>(std::span<const Cell> cells) {
    return cells[row] == kStar<Cell> ? kStar<Index> : Index{cells[row]};
  });
}

Relation Relation::select(std::span<const Index> rows, std::span<const Index> columns) const {
  Relation part(columns.size(), rows.size(), bound_);
  std::visit(
      [&]<class Cell>(const Buffer<Cell>& all) {
        Cell* out = std::get<Buffer<Cell>>(part.cells_).data();
        for (const Index column : columns) {
          const Cell* const cells = all.data() + column * rows_;
          for (const Index row : rows) *out++ = cells[row];
        }
      },
      cells_);
  if (starred_) part.look_for_stars();
  return part;
}

Relation Relation::select(std::span<const Index> rows) const { return select(rows, first_indices(arity_)); }

}  // namespace becc
