#include "passes/tables/indexing.hpp"

#include <algorithm>

#include "passes/ir/keys.hpp"

namespace becc {
namespace {

constexpr Index kOutside = kStar<Index> - 1;

Index index_of(const std::vector<Value>& values, Value value) {
  if (value < values.front() || value > values.back()) return kOutside;
  const uint64_t offset = static_cast<uint64_t>(value) - static_cast<uint64_t>(values.front());
  if (offset < values.size() && values[offset] == value) return static_cast<Index>(offset);
  const auto found = std::lower_bound(values.begin(), values.end(), value);
  return *found == value ? static_cast<Index>(found - values.begin()) : kOutside;
}

template <class Cell>
Index index_of_cell(const std::vector<Value>& values, Cell cell) {
  if (cell != kAny<Cell>) return index_of(values, cell);
  return values.size() == 1 ? 0 : kStar<Index>;
}

/// Copies a column out of row-major tuples. Returns false if a value was outside the domain.
template <class Source, class Cell>
bool index_column(const Source* source, size_t stride, const std::vector<Value>& values,
                  std::span<Cell> cells, std::vector<uint8_t>& dropped) {
  bool all_inside = true;
  for (size_t row = 0; row < cells.size(); ++row) {
    const Index index = index_of_cell(values, source[row * stride]);
    cells[row] = static_cast<Cell>(index);
    if (index == kOutside) {
      dropped[row] = 1;
      all_inside = false;
    }
  }
  return all_inside;
}

/// The usual large table: every cell lies in one interval that all the domains start with, so that
/// indexing is a transposition. Returns false, having done nothing, for any other.
bool transpose_if_all_inside(const Buffer<int8_t>& source, const ValueLists& domains, Relation& relation) {
  int8_t low = INT8_MAX;
  int8_t high = INT8_MIN;
  for (const int8_t cell : source) {
    low = std::min(low, cell);
    high = std::max(high, cell);
  }
  if (source.empty() || low == kAny<int8_t>) return false;
  for (const ValueList& domain : domains) {
    const Index first = index_of(*domain, low);
    const Index last = index_of(*domain, high);
    if (first == kOutside || last == kOutside || static_cast<int>(last - first) != high - low) return false;
  }
  constexpr size_t kRowsInCache = 512;
  const size_t arity = relation.arity();
  for (size_t start = 0; start < relation.rows(); start += kRowsInCache) {
    const size_t count = std::min(kRowsInCache, relation.rows() - start);
    for (size_t column = 0; column < arity; ++column) {
      const int shift = static_cast<int>(index_of(*domains[column], low)) - low;
      relation.write(column, [=, in = &source[start * arity + column]]<class Cell>(std::span<Cell> cells) {
        Cell* const out = &cells[start];
#pragma GCC unroll 8
        for (size_t row = 0; row < count; ++row) out[row] = static_cast<Cell>(in[row * arity] + shift);
      });
    }
  }
  return true;
}

Relation index_distinct_columns(const Tuples& tuples, const ValueLists& domains) {
  size_t bound = 0;
  for (const ValueList& domain : domains) bound = std::max(bound, domain->size());
  Relation relation(tuples.arity, tuples.size(), bound);
  const auto* const bytes = std::get_if<Buffer<int8_t>>(&tuples.cells);
  if (relation.rows() == 0 || (bytes != nullptr && transpose_if_all_inside(*bytes, domains, relation)))
    return relation;

  std::vector<uint8_t> dropped(relation.rows());
  bool all_inside = true;
  for (size_t column = 0; column < tuples.arity; ++column) {
    relation.write(column, [&](auto cells) {
      all_inside &= std::visit(
          [&](const auto& source) {
            return index_column(&source[column], tuples.arity, *domains[column], cells, dropped);
          },
          tuples.cells);
    });
  }
  if (!all_inside)
    relation = relation.select(rows_where(dropped.size(), [&](size_t row) { return dropped[row] == 0; }));
  relation.look_for_stars();
  return relation;
}

Relation index_merging_columns(const Tuples& tuples, const Indices& targets, const ValueLists& domains) {
  Indices flat_rows;
  for (size_t row = 0, rows = tuples.size(); row < rows; ++row) {
    Indices merged(domains.size(), kStar<Index>);
    for (size_t column = 0; column < tuples.arity; ++column) {
      const Index index = index_of_cell(*domains[targets[column]], tuples.at(row, column));
      Index& cell = merged[targets[column]];
      if (index != kStar<Index>) cell = cell == kStar<Index> || cell == index ? index : kOutside;
    }
    if (std::find(merged.begin(), merged.end(), kOutside) == merged.end()) {
      flat_rows.insert(flat_rows.end(), merged.begin(), merged.end());
    }
  }
  return Relation::from_rows(domains.size(), flat_rows);
}

/// Steps the given columns of `tuple` like an odometer. False once they wrap to all zeros.
bool advance(Indices& tuple, const Indices& columns, const Indices& sizes) {
  for (auto column = columns.rbegin(); column != columns.rend(); ++column) {
    if (++tuple[*column] < sizes[*column]) return true;
    tuple[*column] = 0;
  }
  return false;
}

}  // namespace

Relation index_tuples(const Tuples& tuples, const Indices& targets, const ValueLists& domains) {
  const Indices sizes = domain_sizes(domains, first_indices(domains.size()));
  return sorted_and_distinct(domains.size() == tuples.arity ? index_distinct_columns(tuples, domains)
                                                            : index_merging_columns(tuples, targets, domains),
                             sizes);
}

double expanded_size(const Relation& relation, const Indices& sizes) {
  double total = 0;
  for (size_t row = 0; row < relation.rows(); ++row) {
    double copies = 1;
    for (size_t column = 0; column < relation.arity(); ++column) {
      if (relation.at(row, column) == kStar<Index>) copies *= sizes[column];
    }
    total += copies;
  }
  return total;
}

Relation expand_stars(const Relation& relation, const Indices& sizes) {
  Indices flat_rows;
  for (size_t row = 0; row < relation.rows(); ++row) {
    Indices tuple(relation.arity());
    Indices starred;
    for (Index column = 0; column < relation.arity(); ++column) {
      if (relation.at(row, column) == kStar<Index>) {
        starred.push_back(column);
      } else {
        tuple[column] = relation.at(row, column);
      }
    }
    do {
      flat_rows.insert(flat_rows.end(), tuple.begin(), tuple.end());
    } while (advance(tuple, starred, sizes));
  }
  return sorted_and_distinct(Relation::from_rows(relation.arity(), flat_rows), sizes);
}

Relation complement(const Relation& relation, const Indices& sizes) {
  const Indices columns = first_indices(relation.arity());
  Indices flat_rows;
  Indices tuple(relation.arity());
  size_t next = 0;
  do {
    const auto equals_next = [&](Index column) { return relation.at(next, column) == tuple[column]; };
    if (next < relation.rows() && std::all_of(columns.rbegin(), columns.rend(), equals_next)) {
      ++next;
    } else {
      flat_rows.insert(flat_rows.end(), tuple.begin(), tuple.end());
    }
  } while (advance(tuple, columns, sizes));
  return Relation::from_rows(relation.arity(), flat_rows);
}

}  // namespace becc
