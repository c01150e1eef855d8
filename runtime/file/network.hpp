// The file's edges as arcs.
#pragma once

#include <algorithm>
#include <deque>
#include <span>
#include <vector>

#include "runtime/file/image.hpp"

namespace becc::rt {

/// One direction of an edge: how to filter `target` when `source` has changed.
struct Arc {
  enum class Kind : uint8_t {
    kWordUnion,  // both one-word; the source selects rows
    kWordSeek,   // both one-word; the target's values are the rows
    kUnion,      // the target is multiword; the source selects rows
    kSeek,       // the source is multiword; the target's values are the rows
    kSparse,     // both multiword, with adjacency lists
  };

  const Word* matrix;  // if dense
  Node source;
  Node target;
  uint32_t edge;
  uint32_t wake_size;  // a source with more values than this supports every target value
  uint32_t residues;   // position of the target values' residues, or kNone
  Kind kind;
  bool functional;  // no target value has two supports
};

/// A sparse matrix in both directions.
struct SparseMatrix {
  Lists of_row;
  Lists of_column;
};

/// What propagation needs to know about a file, derived once and shared by all solvers.
class Network {
 public:
  explicit Network(Image image);
  Network(const Network&) = delete;
  Network& operator=(const Network&) = delete;

  [[nodiscard]] const Image& image() const { return image_; }
  [[nodiscard]] bool is_factor(Node node) const { return node >= image_.variable_nodes(); }
  /// Every arc out of the node, those that wake first at the front.
  [[nodiscard]] std::span<const Arc> arcs_from(Node node) const { return arcs_[node]; }
  /// Whether it is a factor with edges to variables alone.
  [[nodiscard]] bool touches_only_variables(Node node) const {
    return is_factor(node) &&
           std::ranges::none_of(arcs_[node], [&](const Arc& arc) { return is_factor(arc.target); });
  }
  /// The same edge in the other direction.
  [[nodiscard]] const Arc& reverse(const Arc& arc) const;
  [[nodiscard]] const format::Matrix& matrix_of(uint32_t edge) const {
    return image_.matrices[image_.edges[edge].matrix];
  }
  /// The partners across a sparse edge of each value of `node`.
  [[nodiscard]] const Lists& partners(uint32_t edge, Node node) const {
    const SparseMatrix& matrix = sparse_[image_.edges[edge].matrix];
    return node == image_.edges[edge].row_node ? matrix.of_row : matrix.of_column;
  }
  [[nodiscard]] size_t residue_count() const { return residue_count_; }
  /// PW-CT removes rows for the sake of another table, with no edge between them. Such reasons are numbered
  /// after the edges.
  [[nodiscard]] uint32_t reason_of_table(Node factor) const {
    return static_cast<uint32_t>(image_.edges.size()) + (factor - image_.variable_nodes());
  }
  [[nodiscard]] Node table_of_reason(uint32_t reason) const {
    return image_.variable_nodes() + (reason - static_cast<uint32_t>(image_.edges.size()));
  }
  /// The source constraints to blame when the edge wipes out a domain.
  [[nodiscard]] std::span<const uint32_t> constraints_of(uint32_t edge) const;

 private:
  void transpose_sparse_matrices();
  void build_arcs();
  void index_constraints();

  Image image_;
  std::vector<SparseMatrix> sparse_;  // per matrix
  std::deque<std::vector<uint32_t>> transposed_;
  CompressedRows<Arc> arcs_;
  std::vector<std::array<const Arc*, 2>> arcs_of_edge_;  // from its row node, from its column node
  size_t residue_count_ = 0;
  CompressedRows<uint32_t> constraints_on_factor_;
};

}  // namespace becc::rt
