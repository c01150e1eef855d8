#include "passes/tables/renumbering.hpp"

#include <algorithm>

#include "frontend/text/stop.hpp"

namespace becc {

Renumbering::Renumbering(std::vector<Survivors> survivors) : pattern_of_(survivors.size(), kNone) {
  std::map<Survivors, Index> patterns;
  for (size_t node = 0; node < survivors.size(); ++node) {
    heed_stop();
    if (survivors[node].empty()) continue;
    const auto [entry, is_new] =
        patterns.try_emplace(std::move(survivors[node]), static_cast<Index>(patterns.size()));
    pattern_of_[node] = entry->second;
    if (!is_new) continue;
    Indices& indices = new_indices_.emplace_back();
    Index next = 0;
    for (const uint8_t alive : entry->first) indices.push_back(alive != 0 ? next++ : kNone);
  }
}

void Renumbering::apply(ValueLists& domains) const {
  std::map<std::pair<ValueList, Index>, ValueList> shrunk;
  for (size_t variable = 0; variable < domains.size(); ++variable) {
    const Index pattern = pattern_of_[variable];
    if (pattern == kNone) continue;
    ValueList& result = shrunk[{domains[variable], pattern}];
    if (!result) {
      std::vector<Value> values;
      for (size_t index = 0; index < domains[variable]->size(); ++index) {
        if (new_indices_[pattern][index] != kNone) values.push_back((*domains[variable])[index]);
      }
      result = std::make_shared<const std::vector<Value>>(std::move(values));
    }
    domains[variable] = result;
  }
}

void Renumbering::apply(Table& table, VarId owner) {
  Indices patterns;
  for (const VarId node : table.scope) patterns.push_back(pattern_of_[node]);
  if (owner != kNone) patterns.push_back(pattern_of_[owner]);
  if (std::all_of(patterns.begin(), patterns.end(), [](Index pattern) { return pattern == kNone; })) return;
  if (table.relation.use_count() == 1) {  // remembering it would only keep it in memory
    table.relation = share(renumbered(table, surviving_rows(table, owner)));
    return;
  }
  SharedRelation& result = done_[{table.relation, patterns}];
  if (!result) result = share(renumbered(table, surviving_rows(table, owner)));
  table.relation = result;
}

RowList Renumbering::surviving_rows(const Table& table, VarId owner) const {
  auto rows = first_indices<RowList>(table.rows());
  if (owner != kNone) {
    if (const Index pattern = pattern_of_[owner]; pattern != kNone) {
      std::erase_if(rows, [&](Index row) { return new_indices_[pattern][row] == kNone; });
    }
    return rows;
  }
  for (size_t column = 0; column < table.arity(); ++column) {
    const Index pattern = pattern_of_[table.scope[column]];
    if (pattern == kNone) continue;
    table.relation->read(
        column, [&, indices = new_indices_[pattern].data()]<class Cell>(std::span<const Cell> cells) {
          std::erase_if(rows,
                        [&](Index row) { return cells[row] != kStar<Cell> && indices[cells[row]] == kNone; });
        });
  }
  return rows;
}

Relation Renumbering::renumbered(const Table& table, const RowList& rows) const {
  Relation relation = table.relation->select(rows);
  for (size_t column = 0; column < table.arity(); ++column) {
    const Index pattern = pattern_of_[table.scope[column]];
    if (pattern == kNone) continue;
    relation.write(column, [indices = new_indices_[pattern].data()]<class Cell>(std::span<Cell> cells) {
      for (Cell& cell : cells) {
        if (cell != kStar<Cell>) cell = static_cast<Cell>(indices[cell]);
      }
    });
  }
  return relation;
}

}  // namespace becc
