// Beyond the paper: deletes rows that have no partner in an overlapping table, whether or not a factor will
// cover that overlap, and values without support. The smallest table goes first, as it prunes the most; on
// tight instances the cascade refutes the whole after touching a few tables.
#include <algorithm>
#include <set>

#include "frontend/text/stop.hpp"
#include "passes/ir/keys.hpp"
#include "passes/tables/consistency.hpp"
#include "passes/tables/overlaps.hpp"
#include "passes/tables/passes.hpp"
#include "runtime/parameters/parameters.hpp"

namespace becc::passes {
namespace {

class PairwisePruner {
 public:
  explicit PairwisePruner(Tables& ir) : ir_(ir), index_(ir, 3), rows_when_used_(ir.tables.size(), SIZE_MAX) {
    for (const Index table : index_.members()) {
      heed_stop();
      waiting_.emplace(ir.tables[table].rows(), table);
      budget_ += params.reduce_scans * static_cast<double>(ir.tables[table].rows());
    }
  }

  /// Returns whether any row was deleted.
  bool run() {
    while (!waiting_.empty() && budget_ > 0) {
      heed_stop();
      const Index source = waiting_.begin()->second;
      waiting_.erase(waiting_.begin());
      rows_when_used_[source] = ir_.tables[source].rows();
      for (const auto [target, size] : best_neighbours(source)) prune(target, source);
    }
    return changed_;
  }

 private:
  // The budget is in rows scanned. Deleted rows earn more, since they make all later work cheaper.

  std::vector<OverlapIndex::Overlap> best_neighbours(Index source) {
    auto neighbours = index_.overlapping(source, std::max(params.reduce_window, ir_.tables[source].rows()));
    const auto best_end = neighbours.begin() +
                          static_cast<ptrdiff_t>(std::min(params.reduce_max_neighbours, neighbours.size()));
    std::partial_sort(neighbours.begin(), best_end, neighbours.end(), [](const auto& a, const auto& b) {
      return a.size != b.size ? a.size > b.size : a.table < b.table;
    });
    neighbours.erase(best_end, neighbours.end());
    return neighbours;
  }

  void prune(Index target_id, Index source_id) {
    Table& target = ir_.tables[target_id];
    const Table& source = ir_.tables[source_id];
    const Scope shared = index_.shared(target_id, source_id);
    const Indices sizes = domain_sizes(ir_.domains, shared);
    // Rows that outnumber the possible tuples many times over almost always cover them all.
    if (static_cast<double>(source.rows()) > params.reduce_saturation * product(sizes)) return;

    const size_t before = target.rows();
    keep_rows(target, matching_rows({target.relation.get(), target.columns_of(shared)},
                                    {source.relation.get(), source.columns_of(shared)}, sizes));
    const size_t after = target.rows();
    budget_ += params.reduce_earned_per_deletion * static_cast<double>(before - after) -
               static_cast<double>(before + source.rows());
    if (after == before) return;
    changed_ = true;
    // A table that lost little has little new to say.
    const bool was_waiting = waiting_.erase({before, target_id}) > 0;
    if (was_waiting || after <= rows_when_used_[target_id] / 10 * 9) waiting_.emplace(after, target_id);
  }

  Tables& ir_;
  OverlapIndex index_;
  std::set<std::pair<size_t, Index>> waiting_;  // by rows
  std::vector<size_t> rows_when_used_;
  double budget_ = params.reduce_base_effort;
  bool changed_ = false;
};

}  // namespace

void reduce(Unit& unit, const CompileOptions& options) {
  auto& ir = std::get<Tables>(unit.ir);
  make_consistent(ir, params.reduce_consistency_effort);
  // Pairwise pruning is the encoding's idea, so it is switched off with it.
  if (options.encoding == Encoding::kBipartite && PairwisePruner(ir).run())
    make_consistent(ir, params.reduce_consistency_effort);
}

}  // namespace becc::passes
