#include "passes/ir/keys.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "tests/support/random_instances.hpp"

namespace becc::test {
namespace {

Indices row_of(const Relation& relation, size_t row) {
  Indices tuple;
  for (size_t column = 0; column < relation.arity(); ++column) tuple.push_back(relation.at(row, column));
  return tuple;
}

/// Rows that differ in few places, so that even very long ones repeat.
Relation random_relation(Random& random, size_t arity, size_t rows, Index radix) {
  Indices cells(arity * rows, radix - 1);
  for (size_t row = 0; row < rows; ++row) {
    for (int change = 0; change < 2; ++change)
      cells[row * arity + random.below(arity)] = random.below(std::min<Index>(radix, 5));
  }
  return Relation::from_rows(arity, cells);
}

TEST(Keys, AgreeWithSetsOfTuples) {
  Random random(3);
  // Direct addressing, comparison sort, radix sort, and keys far over 64 bits, in each cell width.
  for (const auto& [arity, rows, radix] : {std::tuple<size_t, size_t, Index>{3, 40, 4},
                                           {6, 30, 300},
                                           {9, 900, 20},
                                           {70, 900, 3},
                                           {12, 700, 70000}}) {
    const Relation a = random_relation(random, arity, rows, radix);
    const Relation b = random_relation(random, arity, rows / 2, radix);
    const Indices columns = first_indices(arity);
    const Indices radices(arity, radix);
    std::set<Indices> in_a;
    std::set<Indices> in_b;
    for (size_t row = 0; row < a.rows(); ++row) in_a.insert(row_of(a, row));
    for (size_t row = 0; row < b.rows(); ++row) in_b.insert(row_of(b, row));

    EXPECT_EQ(count_distinct({&a, columns}, radices), in_a.size());
    EXPECT_EQ(matching_rows({&a, columns}, {&b, columns}, radices),
              rows_where(a.rows(), [&](size_t row) { return in_b.contains(row_of(a, row)); }));
    const Relation sorted = sorted_and_distinct(a, radices);
    ASSERT_EQ(sorted.rows(), in_a.size());
    size_t row = 0;
    for (const Indices& tuple : in_a) EXPECT_EQ(row_of(sorted, row++), tuple);
  }
}

}  // namespace
}  // namespace becc::test
