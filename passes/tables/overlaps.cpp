#include "passes/tables/overlaps.hpp"

#include <algorithm>
#include <bit>

#include "passes/ir/keys.hpp"

namespace becc {
namespace {

uint64_t signature_of(const Scope& variables) {
  uint64_t signature = 0;
  for (const VarId variable : variables) signature |= uint64_t{1} << variable % 64;
  return signature;
}

}  // namespace

OverlapIndex::OverlapIndex(const Tables& ir, size_t min_arity)
    : ir_(ir),

      signatures_(ir.tables.size()),
      variable_stamps_(ir.domains.size()),
      table_stamps_(ir.tables.size()) {
  for (Index index = 0; index < ir.tables.size(); ++index) {
    const Table& table = ir.tables[index];
    if (table.arity() < min_arity || !table.is_plain()) continue;
    members_.push_back(index);
    signatures_[index] = signature_of(table.scope);
  }
  tables_on_ = constraints_per_variable(ir.domains.size(), ir.tables.size(), [&](Index table) {
    return signatures_[table] != 0 ? &ir.tables[table].scope : nullptr;
  });
}

void OverlapIndex::mark(const Scope& variables) {
  ++stamp_;
  for (const VarId variable : variables) variable_stamps_[variable] = stamp_;
}

Index OverlapIndex::count_marked(Index table) const {
  Index count = 0;
  for (const VarId variable : ir_.tables[table].scope) count += variable_stamps_[variable] == stamp_ ? 1 : 0;
  return count;
}

Indices OverlapIndex::containing(const Scope& variables) {
  const VarId rarest = *std::min_element(variables.begin(), variables.end(), [&](VarId a, VarId b) {
    return tables_on_[a].size() < tables_on_[b].size();
  });
  const uint64_t signature = signature_of(variables);
  mark(variables);
  Indices found;
  for (const Index table : tables_on_[rarest]) {
    if ((signature & ~signatures_[table]) == 0 && count_marked(table) == variables.size())
      found.push_back(table);
  }
  return found;
}

std::vector<OverlapIndex::Overlap> OverlapIndex::overlapping(Index table, size_t window) {
  const Scope& scope = ir_.tables[table].scope;
  // A table that shares two variables is also on one that is not the busiest.
  const VarId busiest = *std::max_element(scope.begin(), scope.end(), [&](VarId a, VarId b) {
    return tables_on_[a].size() < tables_on_[b].size();
  });
  mark(scope);
  table_stamps_[table] = stamp_;
  std::vector<Overlap> found;
  for (const VarId variable : scope) {
    if (variable == busiest) continue;
    std::span<const Index> others = tables_on_[variable];
    if (others.size() > window) {
      const auto here =
          static_cast<size_t>(std::lower_bound(others.begin(), others.end(), table) - others.begin());
      others = others.subspan(std::min(here - std::min(here, window / 2), others.size() - window), window);
    }
    for (const Index other : others) {
      if (table_stamps_[other] == stamp_) continue;
      table_stamps_[other] = stamp_;
      if (const Index size = count_marked(other); size >= 2) found.push_back({other, size});
    }
  }
  return found;
}

Scope OverlapIndex::shared(Index a, Index b) {
  mark(ir_.tables[a].scope);
  Scope common = ir_.tables[b].scope;
  std::erase_if(common, [&](VarId variable) { return variable_stamps_[variable] != stamp_; });
  std::sort(common.begin(), common.end());
  return common;
}

void keep_rows(Table& table, const RowList& rows) {
  if (rows.empty() && !table.negative) throw Refuted();
  if (rows.size() < table.rows()) table.relation = share(table.relation->select(rows));
}

size_t agree_on(Tables& ir, const Indices& tables, const Scope& variables) {
  std::vector<Projection> projections;
  for (const Index table : tables) {
    projections.push_back({ir.tables[table].relation.get(), ir.tables[table].columns_of(variables)});
  }
  const RowKeys keys(projections, domain_sizes(ir.domains, variables));
  KeySet common(keys.space(), keys.of(0));
  for (size_t member = 1; member < tables.size(); ++member) common.intersect({keys.space(), keys.of(member)});
  for (size_t member = 0; member < tables.size() && tables.size() > 1; ++member) {
    const std::span<const Index> own = keys.of(member);
    keep_rows(ir.tables[tables[member]],
              rows_where(own.size(), [&](size_t row) { return common.contains(own[row]); }));
  }
  return common.size();
}

}  // namespace becc
