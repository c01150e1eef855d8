#include "passes/ir/keys.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>

#include "frontend/text/error.hpp"

#include "frontend/text/stop.hpp"

namespace becc {
namespace {

/// Appends the columns `first` to `last` of each projection to its rows' keys, as mixed-radix digits.
template <class Key>
void append_digits(std::span<const Projection> projections, const Indices& radices, size_t first, size_t last,
                   Key* keys) {
  constexpr size_t kRowsInCache = 2048;
  for (const auto& [relation, columns] : projections) {
    for (size_t start = 0; start < relation->rows(); start += kRowsInCache) {
      const size_t count = std::min(kRowsInCache, relation->rows() - start);
      for (size_t digit = first; digit < last; ++digit) {
        relation->read(columns[digit],
                       [out = keys + start, radix = Key{radices[digit]}, start, count](auto cells) {
                         for (size_t row = 0; row < count; ++row)
                           out[row] = out[row] * radix + cells[start + row];
                       });
      }
    }
    keys += relation->rows();
  }
}

/// The positions of `keys` in ascending order of key.
RowList sorting_order(const Buffer<uint64_t>& keys, uint64_t space) {
  constexpr int kDigitBits = 11;
  constexpr size_t kDigits = size_t{1} << kDigitBits;
  auto order = first_indices<RowList>(keys.size());
  if (std::is_sorted(keys.begin(), keys.end())) return order;
  if (keys.size() < kDigits / 4) {
    std::sort(order.begin(), order.end(), [&](Index a, Index b) { return keys[a] < keys[b]; });
    return order;
  }
  RowList sorted(order.size());
  for (int shift = 0; shift < 64 && (space - 1) >> shift != 0; shift += kDigitBits) {
    heed_stop();
    std::array<Index, kDigits> next{};
    for (const uint64_t key : keys) ++next[(key >> shift) % kDigits];
    std::exclusive_scan(next.begin(), next.end(), next.begin(), Index{0});
    for (const Index position : order) sorted[next[(keys[position] >> shift) % kDigits]++] = position;
    order.swap(sorted);
  }
  return order;
}

/// Replaces each key by its rank among the distinct keys, and returns their number.
uint64_t replace_by_ranks(Buffer<uint64_t>& keys, uint64_t space) {
  uint64_t distinct = 0;
  uint64_t previous = 0;
  for (const Index position : sorting_order(keys, space)) {
    distinct += distinct == 0 || keys[position] != previous ? 1 : 0;
    previous = keys[position];
    keys[position] = distinct - 1;
  }
  return distinct;
}

Relation sorted_and_distinct_with_stars(const Relation& relation) {
  const auto compare = [&](Index a, Index b) {
    for (size_t column = 0; column < relation.arity(); ++column) {
      if (const auto order = relation.at(a, column) <=> relation.at(b, column); std::is_neq(order))
        return order;
    }
    return std::strong_ordering::equal;
  };
  Indices rows = first_indices(relation.rows());
  std::sort(rows.begin(), rows.end(), [&](Index a, Index b) { return std::is_lt(compare(a, b)); });
  rows.erase(
      std::unique(rows.begin(), rows.end(), [&](Index a, Index b) { return std::is_eq(compare(a, b)); }),
      rows.end());
  return relation.select(rows);
}

/// Compares all neighbouring rows at once, a column at a time from the last.
bool is_strictly_ascending(const Relation& relation) {
  if (relation.rows() < 2) return true;
  std::vector<uint8_t> below_next(relation.rows() - 1);
  for (size_t column = relation.arity(); column-- > 0;) {
    relation.read(column, [below = below_next.data(), pairs = below_next.size()](auto cells) {
      for (size_t row = 0; row < pairs; ++row) {
        below[row] = static_cast<uint8_t>(cells[row] < cells[row + 1]) |
                     (static_cast<uint8_t>(cells[row] == cells[row + 1]) & below[row]);
      }
    });
  }
  return std::find(below_next.begin(), below_next.end(), 0) == below_next.end();
}

}  // namespace

RowKeys::RowKeys(std::span<const Projection> projections, const Indices& radices) : starts_{0} {
  heed_stop();
  for (const Projection& projection : projections)
    starts_.push_back(starts_.back() + projection.relation->rows());
  const size_t rows = starts_.back();
  if (rows >= kNone) unsupported("tables with " + std::to_string(rows) + " rows in all share a scope");

  // Direct addressing wins while clearing the bit set costs less than sorting the rows.
  constexpr size_t kBitsPerRow = 256;
  const size_t max_direct = std::min<size_t>(kBitsPerRow * rows, kNone);
  for (const Index radix : radices) space_ = std::min(space_ * radix, max_direct + 1);
  if (space_ <= max_direct) {
    keys_.assign(rows, 0);
    append_digits(projections, radices, 0, radices.size(), keys_.data());
    return;
  }

  // Take as many columns as fit in 64 bits, shrink the keys to their ranks, and go on.
  Buffer<uint64_t> wide(rows, 0);
  uint64_t space = 1;
  for (size_t first = 0, last = 0; first < radices.size() && rows > 0; first = last) {
    while (last < radices.size() && space <= UINT64_MAX / radices[last]) space *= radices[last++];
    append_digits(projections, radices, first, last, wide.data());
    space = replace_by_ranks(wide, space);
  }
  keys_.assign(wide.begin(), wide.end());
  space_ = rows > 0 ? space : 0;
  dense_ = true;
}

void RowKeys::make_dense() {
  if (dense_) return;
  const KeySet present(space_, keys_);
  Buffer<Index> before_word;
  before_word.reserve(present.words().size());
  space_ = 0;
  for (const uint64_t word : present.words()) {
    before_word.push_back(static_cast<Index>(space_));
    space_ += static_cast<size_t>(std::popcount(word));
  }
  for (Index& key : keys_) {
    const uint64_t lower = present.words()[key / 64] & ((uint64_t{1} << key % 64) - 1);
    key = before_word[key / 64] + static_cast<Index>(std::popcount(lower));
  }
  dense_ = true;
}

size_t KeySet::size() const {
  size_t count = 0;
  for (const uint64_t word : words_) count += static_cast<size_t>(std::popcount(word));
  return count;
}

void KeySet::intersect(const KeySet& other) {
  for (size_t word = 0; word < words_.size(); ++word) words_[word] &= other.words_[word];
}

RowList matching_rows(Projection target, Projection source, const Indices& radices, bool absent) {
  const RowKeys keys(std::array{std::move(target), std::move(source)}, radices);
  const KeySet present(keys.space(), keys.of(1));
  const std::span<const Index> candidates = keys.of(0);
  return rows_where(candidates.size(),
                    [&](size_t row) { return present.contains(candidates[row]) != absent; });
}

size_t count_distinct(const Projection& projection, const Indices& radices) {
  const RowKeys keys({&projection, 1}, radices);
  return KeySet(keys.space(), keys.of(0)).size();
}

Relation sorted_and_distinct(Relation relation, const Indices& radices) {
  if (is_strictly_ascending(relation)) return relation;
  if (relation.starred()) return sorted_and_distinct_with_stars(relation);
  RowKeys keys(std::array{Projection{&relation, first_indices(relation.arity())}}, radices);
  keys.make_dense();
  RowList row_of_key(keys.space());
  for (Index row = 0; row < relation.rows(); ++row) row_of_key[keys.of(0)[row]] = row;
  return relation.select(row_of_key);
}

}  // namespace becc
