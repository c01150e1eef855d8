#include "runtime/file/network.hpp"

#include <algorithm>
#include <numeric>

namespace becc::rt {
namespace {

using format::Layout;
using format::Matrix;

/// The fewest and most supports that a value on one side of a matrix has, or bounds on them.
struct Degrees {
  uint32_t fewest = 0;
  uint32_t most = kNone;
};

struct MatrixDegrees {
  Degrees of_row;
  Degrees of_column;
};

Degrees degrees_of(const Lists& lists, uint32_t values) {
  Degrees degrees{kNone, 0};
  for (uint32_t value = 0; value < values; ++value) {
    const auto size = static_cast<uint32_t>(lists[value].size());
    degrees = {std::min(degrees.fewest, size), std::max(degrees.most, size)};
  }
  return degrees;
}

uint32_t max_conflicts_in_a_column(const Image& image, const Matrix& matrix) {
  std::vector<uint32_t> conflicts(matrix.columns);
  for (uint32_t row = 0; row < matrix.rows; ++row) {
    for (uint32_t word = 0; word < words_for(matrix.columns); ++word) {
      for_each_bit(full_word(matrix.columns, word) & ~image.dense_row(matrix, row)[word], word * kWordBits,
                   [&](uint32_t column) { ++conflicts[column]; });
    }
  }
  return *std::ranges::max_element(conflicts);
}

MatrixDegrees dense_degrees(const Image& image, const Matrix& matrix, std::vector<Word>& covered) {
  MatrixDegrees degrees{{kNone, 0}, {}};
  covered.assign(words_for(matrix.columns), 0);
  Word covered_twice = 0;
  uint64_t pairs = 0;
  for (uint32_t row = 0; row < matrix.rows; ++row) {
    const Word* const words = image.dense_row(matrix, row);
    uint32_t supports = 0;
    for (size_t word = 0; word < covered.size(); ++word) {
      supports += count(words[word]);
      covered_twice |= covered[word] & words[word];
      covered[word] |= words[word];
    }
    degrees.of_row = {std::min(degrees.of_row.fewest, supports), std::max(degrees.of_row.most, supports)};
    pairs += supports;
  }
  if (covered_twice == 0) degrees.of_column.most = 1;
  // Counting per column pays only for a loose constraint, whose arcs can then sleep.
  if (3 * pairs > 2 * uint64_t{matrix.rows} * matrix.columns) {
    degrees.of_column.fewest = matrix.rows - max_conflicts_in_a_column(image, matrix);
  }
  return degrees;
}

Arc::Kind kind_of(const Matrix& matrix, bool from_rows) {
  if (matrix.layout == Layout::kSparse) return Arc::Kind::kSparse;
  if (matrix.columns <= kWordBits) return from_rows ? Arc::Kind::kWordUnion : Arc::Kind::kWordSeek;
  return from_rows ? Arc::Kind::kUnion : Arc::Kind::kSeek;
}

}  // namespace

Network::Network(Image image)
    : image_(std::move(image)), sparse_(image_.matrices.size()), arcs_of_edge_(image_.edges.size()) {
  transpose_sparse_matrices();
  build_arcs();
  index_constraints();
}

void Network::transpose_sparse_matrices() {
  for (size_t index = 0; index < image_.matrices.size(); ++index) {
    const Matrix& matrix = image_.matrices[index];
    if (matrix.layout != Layout::kSparse) continue;
    std::vector<uint32_t>& memory = transposed_.emplace_back(size_t{matrix.columns} + 2 + matrix.pairs);
    uint32_t* const starts = memory.data();
    uint32_t* const rows = starts + matrix.columns + 2;
    image_.for_each_pair(matrix, [&](uint32_t /*row*/, uint32_t column) { ++starts[column + 2]; });
    std::partial_sum(starts, rows, starts);
    image_.for_each_pair(matrix, [&](uint32_t row, uint32_t column) { rows[starts[column + 1]++] = row; });
    sparse_[index] = {image_.sparse_rows(matrix), {starts, rows}};
  }
}

void Network::build_arcs() {
  std::vector<MatrixDegrees> degrees;
  std::vector<Word> scratch;
  for (size_t index = 0; index < image_.matrices.size(); ++index) {
    const Matrix& matrix = image_.matrices[index];
    degrees.push_back(matrix.layout == Layout::kDense
                          ? dense_degrees(image_, matrix, scratch)
                          : MatrixDegrees{degrees_of(sparse_[index].of_row, matrix.rows),
                                          degrees_of(sparse_[index].of_column, matrix.columns)});
  }
  arcs_ = CompressedRows<Arc>(image_.node_count(), [&](const auto& add) {
    residue_count_ = 0;
    for (uint32_t index = 0; index < image_.edges.size(); ++index) {
      const format::Edge& edge = image_.edges[index];
      const Matrix& matrix = image_.matrices[edge.matrix];
      const bool dense = matrix.layout == Layout::kDense;
      const Word* const words = dense ? image_.dense_row(matrix, 0) : nullptr;
      const auto& [of_row, of_column] = degrees[edge.matrix];
      const bool has_residues = !dense || matrix.columns > kBlockBits;
      add(edge.row_node, Arc{words, edge.row_node, edge.column_node, index, matrix.rows - of_column.fewest,
                             kNone, kind_of(matrix, true), of_column.most <= 1});
      add(edge.column_node, Arc{words, edge.column_node, edge.row_node, index, matrix.columns - of_row.fewest,
                                has_residues ? static_cast<uint32_t>(residue_count_) : kNone,
                                kind_of(matrix, false), of_row.most <= 1});
      residue_count_ += has_residues ? matrix.rows : 0;
    }
  });
  require(residue_count_ < kNone, "counts that fit 32 bits");
  for (Node node = 0; node < image_.node_count(); ++node) {
    std::ranges::sort(arcs_[node], [](const Arc& a, const Arc& b) {
      return a.wake_size != b.wake_size ? a.wake_size > b.wake_size : a.edge < b.edge;
    });
    for (const Arc& arc : arcs_[node])
      arcs_of_edge_[arc.edge][node == image_.edges[arc.edge].row_node ? 0 : 1] = &arc;
  }
}

const Arc& Network::reverse(const Arc& arc) const {
  return *arcs_of_edge_[arc.edge][arc.target == image_.edges[arc.edge].row_node ? 0 : 1];
}

void Network::index_constraints() {
  constraints_on_factor_ = CompressedRows<uint32_t>(image_.node_count(), [&](const auto& add) {
    for (Node node = image_.variable_nodes(); node < image_.node_count(); ++node) {
      uint32_t previous = kNone;
      for (const Arc& arc : arcs_[node]) {
        const uint32_t constraint = image_.edges[arc.edge].constraint;
        if (constraint != kNone && constraint != previous) add(node, previous = constraint);
      }
    }
  });
}

std::span<const uint32_t> Network::constraints_of(uint32_t edge) const {
  if (edge >= image_.edges.size()) return constraints_on_factor_[table_of_reason(edge)];
  const format::Edge& record = image_.edges[edge];
  if (record.constraint != kNone) return {&record.constraint, 1};
  return constraints_on_factor_[std::max(record.row_node, record.column_node)];
}

}  // namespace becc::rt
