// The bit matrices and adjacency lists of a file's edges.
#pragma once

#include <map>
#include <unordered_map>
#include <vector>

#include "passes/ir/ir.hpp"
#include "passes/options.hpp"
#include "runtime/file/format.hpp"

namespace becc {

/// The pairs of a binary constraint: two columns of a relation.
struct PairSource {
  static constexpr Index kRowNumber = kNone;

  struct Side {
    Index column;  // or kRowNumber, for the factor that the relation belongs to
    Index size;
    auto operator<=>(const Side&) const = default;
  };

  const Relation* relation;
  Side rows;
  Side columns;
  bool negative = false;
  auto operator<=>(const PairSource&) const = default;
};

/// Lays matrices out, dense or sparse, and stores equal ones once.
class MatrixPool {
 public:
  /// Takes all the sources at once, so that too large a file is refused before any of it is built.
  MatrixPool(const std::vector<PairSource>& sources, const CompileOptions& options);

  [[nodiscard]] uint32_t index_of(const PairSource& source) const { return by_source_.at(source); }
  [[nodiscard]] const std::vector<format::Matrix>& matrices() const { return matrices_; }
  [[nodiscard]] const LargeVector<uint64_t>& words() const { return words_; }
  [[nodiscard]] const LargeVector<uint32_t>& lists() const { return lists_; }

 private:
  format::Matrix append_dense(const PairSource& source);
  format::Matrix append_sparse(const PairSource& source);
  [[nodiscard]] std::span<const std::byte> bytes_of(const format::Matrix& matrix) const;
  uint32_t add(const PairSource& source);

  std::vector<format::Matrix> matrices_;
  LargeVector<uint64_t> words_;
  LargeVector<uint32_t> lists_;
  std::map<PairSource, uint32_t> by_source_;
  std::unordered_multimap<uint64_t, uint32_t> by_hash_;
};

}  // namespace becc
