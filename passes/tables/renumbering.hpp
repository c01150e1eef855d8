// Closing the gaps that deleted values leave.
#pragma once

#include <map>

#include "passes/ir/ir.hpp"

namespace becc {

/// A flag for each value of a node. Empty if they all survive.
using Survivors = std::vector<uint8_t>;

/// Drops dead values from domains and tables, and closes the gaps in the indices. What was shared
/// stays shared wherever it loses the same values.
class Renumbering {
 public:
  explicit Renumbering(std::vector<Survivors> survivors);

  [[nodiscard]] bool changes_anything() const { return !new_indices_.empty(); }
  void apply(ValueLists& domains) const;
  /// With an `owner`, the rows are that node's values, and its survivors are the rows to keep.
  void apply(Table& table, VarId owner = kNone);

 private:
  [[nodiscard]] RowList surviving_rows(const Table& table, VarId owner) const;
  [[nodiscard]] Relation renumbered(const Table& table, const RowList& rows) const;

  Indices pattern_of_;                // per node; kNone if nothing died
  std::vector<Indices> new_indices_;  // per distinct pattern of survivors; kNone for a dead value
  std::map<std::pair<SharedRelation, Indices>, SharedRelation> done_;
};

}  // namespace becc
