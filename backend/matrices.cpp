#include "backend/matrices.hpp"

#include <xxhash.h>

#include <algorithm>
#include <numeric>

#include "frontend/text/stop.hpp"

namespace becc {
namespace {

using format::kWordBits;
using format::Layout;
using format::words_for;

/// Calls `visit(row, column)` for each listed pair. A star stands for every value of its side.
template <class Visit>
void for_each_pair(const PairSource& source, const Visit& visit) {
  const Relation& relation = *source.relation;
  const bool numbered_rows = source.rows.column == PairSource::kRowNumber;
  if (numbered_rows || source.columns.column == PairSource::kRowNumber) {
    const PairSource::Side side = numbered_rows ? source.columns : source.rows;
    relation.read(side.column, [&]<class Cell>(std::span<const Cell> cells) {
      for (Index number = 0; number < cells.size(); ++number) {
        const auto emit = [&](Index value) { numbered_rows ? visit(number, value) : visit(value, number); };
        if (cells[number] != kStar<Cell>) {
          emit(cells[number]);
        } else {
          for (Index value = 0; value < side.size; ++value) emit(value);
        }
      }
    });
    return;
  }
  relation.read(source.rows.column, [&](auto rows) {
    relation.read(source.columns.column, [&](auto columns) {
      for (size_t pair = 0; pair < rows.size(); ++pair) visit(Index{rows[pair]}, Index{columns[pair]});
    });
  });
}

double dense_bytes(const PairSource& source) {
  return static_cast<double>(source.rows.size) * words_for(source.columns.size) * sizeof(uint64_t);
}

/// Exact, unless the source is negative.
double pair_count(const PairSource& source) {
  const Relation& relation = *source.relation;
  auto pairs = static_cast<double>(relation.rows());
  if (!relation.starred()) return pairs;
  const PairSource::Side side = source.rows.column == PairSource::kRowNumber ? source.columns : source.rows;
  for (size_t row = 0; row < relation.rows(); ++row)
    pairs += relation.at(row, side.column) == kStar<Index> ? side.size - 1 : 0;
  return pairs;
}

double sparse_bytes(const PairSource& source) {
  return (pair_count(source) + source.rows.size) * sizeof(uint32_t);
}

/// Lists are walked a pair at a time and bits a block at a time, so lists must be much the smaller to win.
bool prefers_sparse(const PairSource& source) {
  return !source.negative && source.rows.size > kWordBits && source.columns.size > format::kBlockBits &&
         3 * sparse_bytes(source) <= dense_bytes(source) && pair_count(source) < kNone;
}

}  // namespace

MatrixPool::MatrixPool(const std::vector<PairSource>& sources, const CompileOptions& options) {
  double dense = 0;
  double sparse = 0;
  for (const PairSource& source : sources) {
    if (!by_source_.emplace(source, kNone).second) continue;
    if (prefers_sparse(source)) {
      sparse += sparse_bytes(source);
    } else {
      dense += dense_bytes(source) + format::kAlignment;
    }
  }
  options.require_memory(2 * (dense + sparse), "the bit matrices");  // here, and again in the file's image
  words_.reserve(static_cast<size_t>(dense) / sizeof(uint64_t));
  // In the order of the sources: the map's order depends on addresses, and files must be reproducible.
  for (const PairSource& source : sources) {
    heed_stop();
    if (uint32_t& index = by_source_[source]; index == kNone) index = add(source);
  }
}

format::Matrix MatrixPool::append_dense(const PairSource& source) {
  const size_t stride = words_for(source.columns.size);
  const size_t alignment = stride == 1 ? 1 : format::kBlockWords;
  const size_t offset = (words_.size() + alignment - 1) / alignment * alignment;
  words_.resize(offset + source.rows.size * stride);
  uint64_t* const words = &words_[offset];
  for (size_t row = 0; source.negative && row < source.rows.size; ++row) {
    const Index whole = source.columns.size / kWordBits;
    std::fill_n(words + row * stride, whole, UINT64_MAX);
    if (whole < stride) words[row * stride + whole] = (uint64_t{1} << source.columns.size % kWordBits) - 1;
  }
  // Pairs are distinct, so toggling sets an allowed one and clears a forbidden one.
  for_each_pair(source, [words, stride](Index row, Index column) {
    words[row * stride + column / kWordBits] ^= uint64_t{1} << column % kWordBits;
  });
  return {Layout::kDense, source.rows.size, source.columns.size, 0, offset};
}

format::Matrix MatrixPool::append_sparse(const PairSource& source) {
  const size_t offset = lists_.size();
  const auto pairs = static_cast<uint32_t>(pair_count(source));
  lists_.resize(offset + source.rows.size + 1 + pairs);
  uint32_t* const starts = &lists_[offset];
  uint32_t* const columns = starts + source.rows.size + 1;
  for_each_pair(source, [&](Index row, Index /*column*/) { ++starts[row + 1]; });
  std::partial_sum(starts, columns, starts);
  Indices next(starts, columns);
  for_each_pair(source, [&](Index row, Index column) { columns[next[row]++] = column; });
  for (Index row = 0; row < source.rows.size; ++row)
    std::sort(columns + starts[row], columns + starts[row + 1]);
  return {Layout::kSparse, source.rows.size, source.columns.size, pairs, offset};
}

std::span<const std::byte> MatrixPool::bytes_of(const format::Matrix& matrix) const {
  if (matrix.layout == Layout::kDense) {
    return std::as_bytes(
        std::span(words_).subspan(matrix.offset, size_t{matrix.rows} * words_for(matrix.columns)));
  }
  return std::as_bytes(std::span(lists_).subspan(matrix.offset, size_t{matrix.rows} + 1 + matrix.pairs));
}

uint32_t MatrixPool::add(const PairSource& source) {
  const size_t words_before = words_.size();
  const size_t lists_before = lists_.size();
  const format::Matrix matrix = prefers_sparse(source) ? append_sparse(source) : append_dense(source);
  const std::span<const std::byte> bytes = bytes_of(matrix);
  const uint64_t hash = XXH3_64bits_withSeed(bytes.data(), bytes.size(), matrix.columns);
  for (auto [entry, end] = by_hash_.equal_range(hash); entry != end; ++entry) {
    const format::Matrix& known = matrices_[entry->second];
    if (known.layout == matrix.layout && known.rows == matrix.rows && known.columns == matrix.columns &&
        std::ranges::equal(bytes_of(known), bytes)) {
      words_.resize(words_before);
      lists_.resize(lists_before);
      return entry->second;
    }
  }
  const auto index = static_cast<uint32_t>(matrices_.size());
  matrices_.push_back(matrix);
  by_hash_.emplace(hash, index);
  return index;
}

}  // namespace becc
