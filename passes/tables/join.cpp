// Removes each table whose variables all belong to another, by filtering the larger table with it.
// Starred tables take no part: a join could not keep their stars.
#include <algorithm>
#include <utility>

#include "frontend/text/stop.hpp"
#include "passes/ir/keys.hpp"
#include "passes/tables/overlaps.hpp"
#include "passes/tables/passes.hpp"
#include "runtime/parameters/parameters.hpp"

namespace becc::passes {
namespace {

void filter_by(Table& target, const Table& source, const ValueLists& domains) {
  keep_rows(target, matching_rows({target.relation.get(), target.columns_of(source.scope)},
                                  {source.relation.get(), first_indices(source.arity())},
                                  domain_sizes(domains, source.scope), source.negative));
}

void add_conflicts(Table& target, const Table& source, const ValueLists& domains) {
  Indices flat_rows;
  for (const Table* table : {&std::as_const(target), &source}) {
    const Indices columns = table->columns_of(target.scope);
    for (size_t row = 0; row < table->rows(); ++row) {
      for (const Index column : columns) flat_rows.push_back(table->relation->at(row, column));
    }
  }
  target.relation =
      share(sorted_and_distinct(Relation::from_rows(2, flat_rows), domain_sizes(domains, target.scope)));
}

/// Binary tables can number millions, so equal scopes are found by sorting rather than by the index.
void join_equal_pairs(Tables& ir, std::vector<bool>& joined) {
  std::vector<std::pair<std::pair<VarId, VarId>, Index>> pairs;
  for (Index index = 0; index < ir.tables.size(); ++index) {
    heed_stop();
    const Table& table = ir.tables[index];
    if (table.is_edge()) pairs.emplace_back(std::minmax(table.scope[0], table.scope[1]), index);
  }
  std::sort(pairs.begin(), pairs.end());
  for (size_t first = 0, next = 1; next < pairs.size(); ++next) {
    heed_stop();
    if (pairs[next].first != pairs[first].first) {
      first = next;
      continue;
    }
    Table& target = ir.tables[pairs[first].second];
    Table& source = ir.tables[pairs[next].second];
    if (target.negative && !source.negative) std::swap(target, source);
    if (target.negative) {
      add_conflicts(target, source, ir.domains);
    } else {
      filter_by(target, source, ir.domains);
    }
    joined[pairs[next].second] = true;
  }
}

}  // namespace

void join(Unit& unit, const CompileOptions& /*options*/) {
  // One superset is enough for correctness; a few more prune for little.
  auto& ir = std::get<Tables>(unit.ir);
  std::vector<bool> joined(ir.tables.size());
  join_equal_pairs(ir, joined);

  OverlapIndex index(ir, 3);
  for (size_t source = ir.tables.size(); source-- > 0;) {  // backwards, so the first of equal scopes stays
    if (joined[source] || ir.tables[source].relation->starred()) continue;
    Indices supersets = index.containing(ir.tables[source].scope);
    std::erase_if(supersets, [&](Index target) { return target == source || joined[target]; });
    supersets.resize(std::min(supersets.size(), params.join_max_supersets));
    for (const Index target : supersets) filter_by(ir.tables[target], ir.tables[source], ir.domains);
    joined[source] = !supersets.empty();
  }

  std::vector<Table> kept;
  for (size_t table = 0; table < ir.tables.size(); ++table) {
    if (!joined[table]) kept.push_back(std::move(ir.tables[table]));
  }
  ir.tables = std::move(kept);
}

}  // namespace becc::passes
