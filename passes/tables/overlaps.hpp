// Tables that share variables.
#pragma once

#include <span>
#include <vector>

#include "passes/ir/ir.hpp"

namespace becc {

/// Finds the tables that share variables, through the list of tables on each variable.
class OverlapIndex {
 public:
  struct Overlap {
    Index table;
    Index size;
  };

  /// Indexes the plain tables of at least `min_arity` variables. Their scopes must not change.
  OverlapIndex(const Tables& ir, size_t min_arity);

  [[nodiscard]] const Indices& members() const { return members_; }
  /// The indexed tables that have all those variables, ascending.
  Indices containing(const Scope& variables);
  /// The indexed tables that share two variables or more with `table`. Looks at no more than `window`
  /// tables on each variable, which bounds the work where thousands of tables meet.
  std::vector<Overlap> overlapping(Index table, size_t window);
  /// The variables that two tables share, ascending.
  Scope shared(Index a, Index b);

 private:
  void mark(const Scope& variables);
  [[nodiscard]] Index count_marked(Index table) const;

  const Tables& ir_;
  Indices members_;
  std::vector<Indices> tables_on_;
  std::vector<uint64_t> signatures_;  // per table: a bit for each variable, modulo 64
  uint64_t stamp_ = 0;
  std::vector<uint64_t> variable_stamps_;
  std::vector<uint64_t> table_stamps_;
};

/// Keeps only those rows of `table`. Throws `Refuted` if a positive table loses them all.
void keep_rows(Table& table, const RowList& rows);

/// Deletes from each of `tables` the rows whose tuple on `variables` some other of them lacks. Returns
/// how many tuples remain: the size of a factor variable on those variables.
size_t agree_on(Tables& ir, const Indices& tables, const Scope& variables);

}  // namespace becc
