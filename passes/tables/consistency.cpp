// Simple tabular reduction, a column at a time. A factor counts as a table with one more, implied, column:
// its row number. That lets one fixpoint serve both IRs.
#include "passes/tables/consistency.hpp"

#include <algorithm>
#include <deque>
#include <map>
#include <optional>
#include <utility>

#include "frontend/text/stop.hpp"
#include "passes/tables/renumbering.hpp"
#include "runtime/parameters/parameters.hpp"

namespace becc {
namespace {

struct Reduction {
  const Table* table;
  VarId owner = kNone;          // the node whose values are this table's rows
  std::optional<RowList> live;  // all rows, until one dies
  Indices sizes_seen;           // of each column's node at the last revision, then of the owner
  Index max_conflicts = 0;      // of one value, if the table is negative
  bool queued = true;
  bool revised = false;

  [[nodiscard]] size_t live_count() const { return live ? live->size() : table->rows(); }
};

class Fixpoint {
 public:
  explicit Fixpoint(const Indices& sizes)
      : sizes_(sizes), survivors_(sizes.size()), watchers_(sizes.size()) {}

  void add(const Table& table, VarId owner = kNone) {
    const auto id = static_cast<Index>(reductions_.size());
    Reduction& reduction = reductions_.emplace_back(Reduction{.table = &table, .owner = owner});
    if (table.negative) reduction.max_conflicts = max_conflicts(table);
    for (const VarId node : table.scope) watch(reduction, id, node);
    if (owner != kNone) watch(reduction, id, owner);
    cells_ += static_cast<double>(table.relation->cells());
  }

  std::vector<Survivors> run(double effort) {
    // Small tables first: they prune at little cost, before the large ones are scanned.
    Indices order = first_indices(reductions_.size());
    std::stable_sort(order.begin(), order.end(), [&](Index a, Index b) {
      return reductions_[a].live_count() < reductions_[b].live_count();
    });
    queue_.assign(order.begin(), order.end());
    for (double budget = effort * cells_ + params.consistency_base_effort; !queue_.empty() && budget > 0;
         queue_.pop_front()) {
      heed_stop();
      Reduction& reduction = reductions_[queue_.front()];
      reduction.queued = !sleeps(reduction);
      if (!reduction.queued) continue;
      budget -= static_cast<double>(reduction.live_count() * reduction.table->arity());
      revise(reduction);
    }
    // If the effort ran out, a factor may still count rows whose values are gone.
    for (Reduction& reduction : reductions_) {
      heed_stop();
      if (reduction.owner == kNone) continue;
      drop_dead_rows(reduction);
      update_owner(reduction);
    }
    return std::move(survivors_);
  }

 private:
  void watch(Reduction& reduction, Index id, VarId node) {
    watchers_[node].push_back(id);
    reduction.sizes_seen.push_back(sizes_[node]);
  }

  Index max_conflicts(const Table& table) {
    const auto [entry, is_new] = max_conflicts_.try_emplace(table.relation.get());
    for (size_t column = 0; is_new && column < 2; ++column) {
      Indices counts(sizes_[table.scope[column]]);
      table.relation->read(column, [&, &most = entry->second](auto cells) {
        for (const auto value : cells) most = std::max(most, ++counts[value]);
      });
    }
    return entry->second;
  }

  /// As an inequality does until one side is fixed.
  [[nodiscard]] bool sleeps(const Reduction& reduction) const {
    const Table& table = *reduction.table;
    return table.negative &&
           std::min(sizes_[table.scope[0]], sizes_[table.scope[1]]) > reduction.max_conflicts;
  }

  void revise(Reduction& reduction) {
    const size_t before = reduction.live_count();
    drop_dead_rows(reduction);
    if (reduction.table->negative) {
      // Its own removals can make more values fully forbidden, so it may wake itself.
      reduction.queued = false;
      remove_fully_forbidden(reduction);
      return;
    }
    if (reduction.live_count() == 0) throw Refuted();
    if (!reduction.revised || reduction.live_count() < before) remove_unsupported(reduction);
    reduction.revised = true;
    reduction.queued = false;
  }

  void drop_dead_rows(Reduction& reduction) {
    const Table& table = *reduction.table;
    const auto keep_if = [&](const auto& alive) {
      if (!reduction.live) {
        reduction.live = rows_where(table.rows(), alive);
        return;
      }
      RowList& live = *reduction.live;
      size_t kept = 0;
      for (const Index row : live) {
        live[kept] = row;
        kept += alive(row) ? 1 : 0;
      }
      live.resize(kept);
    };
    for (size_t column = 0; column < reduction.sizes_seen.size(); ++column) {
      const VarId node = column < table.arity() ? table.scope[column] : reduction.owner;
      if (std::exchange(reduction.sizes_seen[column], sizes_[node]) == sizes_[node]) continue;
      const uint8_t* const alive = survivors_[node].data();
      if (column == table.arity()) {
        keep_if([&](size_t row) { return alive[row] != 0; });
        continue;
      }
      table.relation->read(column, [&]<class Cell>(std::span<const Cell> cells) {
        keep_if([&](size_t row) { return cells[row] == kStar<Cell> || alive[cells[row]] != 0; });
      });
    }
  }

  /// Flags in `supported_` the values that the live rows use, and returns their number. Stops early at
  /// `all`; a first, sparse sweep gets there quickly even in the sorted leading columns.
  template <class Cell>
  size_t flag_supported(std::span<const Cell> cells, const Reduction& reduction, size_t all) {
    constexpr size_t kSparseStep = 61;
    const Index* const live = reduction.live ? reduction.live->data() : nullptr;
    const size_t rows = reduction.live_count();
    uint8_t* const supported = supported_.data();
    size_t found = 0;
    for (const size_t step : {kSparseStep, size_t{1}}) {
      for (size_t position = 0; position < rows && found < all; position += step) {
        const Cell cell = cells[live != nullptr ? live[position] : position];
        if (cell == kStar<Cell>) return all;
        if (supported[cell] != 0) continue;
        supported[cell] = 1;
        ++found;
      }
    }
    return found;
  }

  void remove_unsupported(Reduction& reduction) {
    const Table& table = *reduction.table;
    for (size_t column = 0; column < table.arity(); ++column) {
      const VarId node = table.scope[column];
      if (sizes_[node] == 1) continue;
      supported_.assign(full_size(node), 0);
      const size_t found = table.relation->read(
          column, [&](auto cells) { return flag_supported(cells, reduction, sizes_[node]); });
      if (found < sizes_[node]) keep_supported(node, found);
      reduction.sizes_seen[column] = sizes_[node];
    }
    update_owner(reduction);
  }

  void update_owner(Reduction& reduction) {
    if (reduction.owner != kNone && reduction.live && reduction.live->size() < sizes_[reduction.owner]) {
      supported_.assign(reduction.table->rows(), 0);
      for (const Index row : *reduction.live) supported_[row] = 1;
      keep_supported(reduction.owner, reduction.live->size());
      reduction.sizes_seen.back() = sizes_[reduction.owner];
    }
  }

  void remove_fully_forbidden(const Reduction& reduction) {
    const Table& table = *reduction.table;
    for (size_t column = 0; column < 2; ++column) {
      const VarId node = table.scope[column];
      const Index partners = reduction.sizes_seen[1 - column];
      if (reduction.live_count() < partners) continue;
      Indices conflicts(full_size(node));
      supported_ = survivors_[node];
      supported_.resize(conflicts.size(), 1);
      size_t left = sizes_[node];
      for (size_t position = 0; position < reduction.live_count(); ++position) {
        const Index value =
            table.relation->at(reduction.live ? (*reduction.live)[position] : position, column);
        if (++conflicts[value] < partners) continue;
        supported_[value] = 0;
        --left;
      }
      if (left < sizes_[node]) keep_supported(node, left);
    }
  }

  [[nodiscard]] size_t full_size(VarId node) const {
    return survivors_[node].empty() ? sizes_[node] : survivors_[node].size();
  }

  void keep_supported(VarId node, size_t count) {
    if (count == 0) throw Refuted();
    survivors_[node] = supported_;
    sizes_[node] = static_cast<Index>(count);
    for (const Index id : watchers_[node]) {
      if (!std::exchange(reductions_[id].queued, true)) queue_.push_back(id);
    }
  }

  Indices sizes_;
  std::vector<Survivors> survivors_;
  std::vector<Indices> watchers_;
  std::vector<Reduction> reductions_;
  std::deque<Index> queue_;
  std::map<const Relation*, Index> max_conflicts_;
  Survivors supported_;
  double cells_ = 0;
};

Indices sizes_of(const ValueLists& domains) {
  Indices sizes;
  for (const ValueList& domain : domains) sizes.push_back(domain ? static_cast<Index>(domain->size()) : 0);
  return sizes;
}

/// A clique of inequalities shares one large matrix only while its domains are equal. Such variables keep
/// their dead values, which the runtime removes again at the root.
class SharedMatrices {
 public:
  explicit SharedMatrices(Indices sizes) : sizes_(std::move(sizes)), bits_(sizes_.size()) {}

  void add(const Table& table) {
    if (!table.negative || table.relation.use_count() == 1) return;
    for (const VarId node : table.scope)
      bits_[node] += static_cast<double>(sizes_[table.scope[0]]) * sizes_[table.scope[1]];
  }

  [[nodiscard]] std::vector<Survivors> spare(std::vector<Survivors> survivors, double effort) const {
    for (size_t node = 0; node < bits_.size() && effort < kUnlimitedEffort; ++node) {
      if (bits_[node] > params.consistency_max_unshared_bits) survivors[node].clear();
    }
    return survivors;
  }

 private:
  Indices sizes_;
  std::vector<double> bits_;  // per node
};

/// Arc consistency on factors and tables, over nodes of those sizes. The factors are the last nodes.
template <class TableRange>
Renumbering survivors_of(const Indices& sizes, std::span<const Factor> factors, const TableRange& tables,
                         double effort) {
  Fixpoint fixpoint(sizes);
  SharedMatrices shared(sizes);
  auto owner = static_cast<VarId>(sizes.size() - factors.size());
  for (const Factor& factor : factors) fixpoint.add(factor.table, owner++);
  for (const Table& table : tables) {
    heed_stop();
    fixpoint.add(table);
    shared.add(table);
  }
  return Renumbering(shared.spare(fixpoint.run(effort), effort));
}

/// Also drops the tables that no longer forbid anything.
void renumber(Tables& ir, Renumbering& renumbering) {
  renumbering.apply(ir.domains);
  for (Table& table : ir.tables) renumbering.apply(table);
  std::erase_if(ir.tables, [&](const Table& table) {
    if (table.rows() == 0 && !table.negative) throw Refuted();
    return allows_everything(table, domain_sizes(ir.domains, table.scope));
  });
}

}  // namespace

bool make_consistent(Tables& ir, double effort) {
  Renumbering renumbering = survivors_of(sizes_of(ir.domains), {}, ir.tables, effort);
  renumber(ir, renumbering);
  return renumbering.changes_anything();
}

void make_consistent(BinaryCsp& ir, double effort) {
  Indices sizes = sizes_of(ir.domains);
  for (const Factor& factor : ir.factors) sizes.push_back(static_cast<Index>(factor.table.rows()));
  std::vector<std::reference_wrapper<const Table>> links;
  links.reserve(ir.links.size());
  for (const Link& link : ir.links) links.emplace_back(link.table);
  Renumbering renumbering = survivors_of(sizes, ir.factors, links, effort);
  for (size_t factor = 0; factor < ir.factors.size(); ++factor) {
    heed_stop();
    renumbering.apply(ir.factors[factor].table, ir.node_of_factor(factor));
  }
  for (Link& link : ir.links) {
    heed_stop();
    renumbering.apply(link.table);
    if (link.table.rows() == 0 && !link.table.negative) throw Refuted();
  }
  renumbering.apply(ir.domains);
}

void absorb_unary_tables(Tables& ir) {
  Fixpoint fixpoint(sizes_of(ir.domains));
  for (const Table& table : ir.tables) {
    if (table.arity() == 1) fixpoint.add(table);
  }
  Renumbering renumbering(fixpoint.run(kUnlimitedEffort));
  renumber(ir, renumbering);
}

}  // namespace becc
