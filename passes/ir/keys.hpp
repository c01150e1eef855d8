// Rows as integers, for joins, projections and sorting.
#pragma once

#include <span>

#include "passes/ir/relation.hpp"

namespace becc {

/// Some columns of a relation without stars.
struct Projection {
  const Relation* relation;
  Indices columns;
};

/// One integer per row of several projections on the same variables. Equal tuples have equal keys, and
/// keys ascend in the tuples' lexicographic order. Joins, projections and sorting all reduce to this.
class RowKeys {
 public:
  /// `radices` are the variables' domain sizes. The keys come out small enough to index a bit set.
  RowKeys(std::span<const Projection> projections, const Indices& radices);

  /// Renumbers the keys to 0, 1, 2, ..., so that `space()` counts the distinct tuples.
  void make_dense();

  /// All keys are below this.
  [[nodiscard]] size_t space() const { return space_; }
  [[nodiscard]] std::span<const Index> of(size_t projection) const {
    return std::span(keys_).subspan(starts_[projection], starts_[projection + 1] - starts_[projection]);
  }

 private:
  std::vector<size_t> starts_;
  Buffer<Index> keys_;
  size_t space_ = 1;
  bool dense_ = false;
};

class KeySet {
 public:
  KeySet(size_t space, std::span<const Index> keys) : words_(space / 64 + 1) {
    for (const Index key : keys) words_[key / 64] |= uint64_t{1} << key % 64;
  }
  [[nodiscard]] bool contains(Index key) const { return (words_[key / 64] >> key % 64 & 1) != 0; }
  [[nodiscard]] const LargeVector<uint64_t>& words() const { return words_; }
  [[nodiscard]] size_t size() const;
  void intersect(const KeySet& other);

 private:
  LargeVector<uint64_t> words_;
};

/// The rows of `target` whose tuple occurs in `source`, or with `absent` those whose tuple does not.
RowList matching_rows(Projection target, Projection source, const Indices& radices, bool absent = false);

size_t count_distinct(const Projection& projection, const Indices& radices);

/// Sorted, with each row once. Stars are allowed, and sort last.
Relation sorted_and_distinct(Relation relation, const Indices& radices);

}  // namespace becc
