#include "passes/costs/cost_shifting.hpp"

#include <algorithm>
#include <ranges>

#include "frontend/text/stop.hpp"
#include "passes/ir/keys.hpp"
#include "passes/tables/overlaps.hpp"
#include "runtime/parameters/parameters.hpp"

namespace becc::passes {
namespace {

/// The sets of variables that tables share, each with all the tables that have it. A variable that adds
/// nothing to a larger set is left out.
std::map<Scope, Indices> separators_of(const Tables& ir) {
  OverlapIndex index(ir, 2);
  std::map<Scope, Indices> separators;
  for (const Index table : index.members()) {
    for (const VarId variable : ir.tables[table].scope) separators[{variable}].push_back(table);
  }
  for (const Index table : index.members()) {
    heed_stop();
    auto overlaps = index.overlapping(table, params.price_window);
    std::ranges::stable_sort(overlaps, std::greater<>(), &OverlapIndex::Overlap::size);
    overlaps.resize(std::min(overlaps.size(), params.price_max_overlaps));
    for (const auto [other, size] : overlaps) {
      const Scope scope = index.shared(table, other);
      if (scope.size() > 1 && separators.contains(scope)) continue;
      const Indices& members = separators[scope] = index.containing(scope);
      for (const VarId variable : scope) {
        if (separators[{variable}] == members) separators[{variable}].clear();
      }
    }
  }
  std::erase_if(separators, [](const auto& entry) { return entry.second.size() < 2; });
  return separators;
}

class CostShifter {
 public:
  enum class Toward { kLater, kEarlier, kAll };

  CostShifter(const Tables& all, RowCosts& costs) {
    Tables ir{.domains = all.domains};
    for (auto& [table, rows] : costs) {
      ir.tables.push_back(all.tables[table]);
      tables_.push_back({&rows});
      ceiling_ += std::ranges::max(rows);
    }
    for (const auto& [scope, members] : separators_of(ir)) {
      heed_stop();
      std::vector<Projection> projections;
      for (const Index table : members) {
        projections.push_back({ir.tables[table].relation.get(), ir.tables[table].columns_of(scope)});
        tables_[table].first = std::min(tables_[table].first, separators_.size());
        tables_[table].last = separators_.size();
      }
      Separator& separator =
          separators_.emplace_back(members, RowKeys(projections, domain_sizes(ir.domains, scope)));
      separator.keys.make_dense();
      separator.held.resize(separator.keys.space());
    }
  }

  /// Returns what it took out.
  Value sweep(Toward toward) {
    Value taken = 0;
    for (size_t step = 0; step < separators_.size(); ++step)
      taken += exchange(toward == Toward::kEarlier ? separators_.size() - 1 - step : step, toward);
    return taken;
  }

 private:
  struct Separator {
    Separator(Indices own_tables, RowKeys own_keys)
        : tables(std::move(own_tables)), keys(std::move(own_keys)) {}

    Indices tables;
    RowKeys keys;
    Costs held;  // per tuple
  };
  struct CostTable {
    Costs* rows;
    size_t first = SIZE_MAX;  // of its separators
    size_t last = 0;
  };

  /// Takes from the separator's tables what each of its tuples costs at least, and deals it out again.
  Value exchange(size_t number, Toward toward) {
    auto& [members, keys, held] = separators_[number];
    const auto leads_back = [&](Index table) { return tables_[table].first < number; };
    const auto leads_on = [&](Index table) { return tables_[table].last > number; };
    least_.resize(std::max(least_.size(), members.size()));
    for (size_t each = 0; each < members.size(); ++each) {
      Costs& least = least_[each];
      least.assign(held.size(), ceiling_);
      for (const Value* cost = tables_[members[each]].rows->data(); const Index key : keys.of(each))
        least[key] = std::min(least[key], *cost++);
      // Lowering a cost is always safe, and keeps those of hopeless tuples from overflowing.
      for (size_t key = 0; key < held.size(); ++key) held[key] = std::min(held[key] + least[key], ceiling_);
    }
    const Value common = std::ranges::min(held);
    const auto parts = toward == Toward::kAll
                           ? std::ssize(members)
                           : std::max({std::ranges::count_if(members, leads_back),
                                       std::ranges::count_if(members, leads_on), ptrdiff_t{1}});
    Costs share = held;
    for (size_t key = 0; key < held.size(); ++key) share[key] = (held[key] -= common) / parts;
    for (size_t each = 0; each < members.size(); ++each) {
      const bool takes = toward == Toward::kAll ||
                         (toward == Toward::kLater ? leads_on(members[each]) : leads_back(members[each]));
      for (size_t key = 0; takes && key < held.size(); ++key) {
        least_[each][key] -= share[key];
        held[key] -= share[key];
      }
      for (Value* cost = tables_[members[each]].rows->data(); const Index key : keys.of(each)) {
        *cost = std::min(*cost - least_[each][key], ceiling_);
        ++cost;
      }
    }
    return common;
  }

  std::vector<CostTable> tables_;
  std::vector<Separator> separators_;
  Value ceiling_ = 0;         // no solution costs more
  std::vector<Costs> least_;  // per table of one separator
};

}  // namespace

Value shift_costs(const Tables& ir, RowCosts& costs, size_t rounds) {
  using enum CostShifter::Toward;
  CostShifter shifter(ir, costs);
  Value taken = 0;
  for (Value before = -1; rounds > 0 && taken > before; --rounds) {
    heed_stop();
    before = taken;
    taken += shifter.sweep(kLater);
    taken += shifter.sweep(kEarlier);
  }
  // Spread evenly, every table knows its part of the bound.
  taken += shifter.sweep(kAll);
  for (auto& [table, rows] : costs) {
    const Value least = std::ranges::min(rows);
    for (Value& cost : rows) cost -= least;
    taken += least;
  }
  return taken;
}

}  // namespace becc::passes
