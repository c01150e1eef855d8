// A table's column, read back from the matrix between its factor and its variable.
#pragma once

#include <map>

#include "runtime/file/network.hpp"

namespace becc::rt {

/// In place of a row's value.
constexpr uint32_t kStarCell = kNone;

/// Equal for the columns that have equal cells. `column` is the arc from the factor to the variable.
inline uint64_t key_of_cells(const Network& network, const Arc& column) {
  const format::Edge& edge = network.image().edges[column.edge];
  return 2 * uint64_t{edge.matrix} + (edge.row_node == column.source ? 1 : 0);
}

/// Calls `visit(row, value)` for each value that each row supports. A value's rows come in ascending order.
template <class Visit>
void for_each_cell(const Network& network, const Arc& column, const Visit& visit) {
  const bool is_transposed = network.image().edges[column.edge].row_node != column.source;
  network.image().for_each_pair(network.matrix_of(column.edge), [&](uint32_t row, uint32_t value) {
    if (is_transposed) std::swap(row, value);
    visit(row, value);
  });
}

/// The value of each row, or `kStarCell` if it supports several.
inline std::vector<uint32_t> cells_of(const Network& network, const Arc& column) {
  std::vector<uint32_t> cells(network.image().node_sizes[column.source], kStarCell);
  std::vector<bool> is_seen(cells.size());
  for_each_cell(network, column, [&](uint32_t row, uint32_t value) {
    cells[row] = is_seen[row] ? kStarCell : value;
    is_seen[row] = true;
  });
  return cells;
}

}  // namespace becc::rt
