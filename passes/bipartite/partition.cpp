// Chooses how each table splits in two: the paper's Algorithms 2 and 3. Tables that share their largest
// overlap take it as a common factor, if their bit matrices do not grow by it.
#include <algorithm>
#include <map>
#include <numeric>

#include "frontend/text/stop.hpp"
#include "passes/bipartite/passes.hpp"
#include "passes/ir/keys.hpp"
#include "passes/tables/overlaps.hpp"
#include "runtime/parameters/parameters.hpp"

namespace becc::passes {
namespace {

/// The scope S of some maximum edges. The paper's N[S] is every unsplit table that contains S: one of
/// them has no larger overlap, so it meets each of the others in exactly S.
struct Candidate {
  Scope scope;
  Indices owners;   // the tables for which it is a largest overlap
  Indices members;  // N[S]
  size_t size = 0;  // of the factor's domain
};

double sum(const Indices& sizes) { return std::accumulate(sizes.begin(), sizes.end(), 0.0); }

class Partitioner {
 public:
  Partitioner(Tables& ir, bool paper) : ir_(ir), paper_(paper), index_(ir, 3) {
    ir.splits.assign(ir.tables.size(), {});
    for (const Table& table : ir.tables) rows_at_start_.push_back(table.rows());
  }

  void run() {
    while (split_on_maximum_edges()) {
    }
    if (!paper_) join_existing_factors();
    for (const Index table : index_.members()) {
      heed_stop();
      if (!is_split(table)) ir_.splits[table] = paper_ ? all_but_last(table) : split_by_size(table);
    }
  }

 private:
  [[nodiscard]] bool is_split(Index table) const { return !ir_.splits[table].empty(); }

  /// One round of Algorithm 3. Returns whether it split anything.
  bool split_on_maximum_edges() {
    std::vector<Candidate> candidates = maximum_edge_scopes();
    const auto larger = [](const Candidate& a, const Candidate& b) {
      return a.scope.size() > b.scope.size();
    };
    std::stable_sort(candidates.begin(), candidates.end(), larger);
    for (Candidate& candidate : candidates) {
      heed_stop();
      candidate.members = index_.containing(candidate.scope);
      // Sizing a factor deletes the rows that it lacks (section 4.1).
      candidate.size = agree_on(ir_, candidate.members, candidate.scope);
      std::erase_if(candidate.members, [&](Index table) { return is_split(table); });
    }
    std::stable_sort(candidates.begin(), candidates.end(), [&](const Candidate& a, const Candidate& b) {
      if (a.scope.size() != b.scope.size()) return larger(a, b);
      return a.size * b.members.size() < b.size * a.members.size();
    });
    bool any = false;
    for (Candidate& candidate : candidates) any |= try_to_split(candidate);
    return any;
  }

  /// In lexicographic order.
  std::vector<Candidate> maximum_edge_scopes() {
    std::map<Scope, Indices> owners;
    for (const Index table : index_.members()) {
      heed_stop();
      if (is_split(table)) continue;
      auto overlaps = index_.overlapping(
          table, paper_ ? SIZE_MAX : std::max(params.partition_window, ir_.tables[table].rows()));
      std::erase_if(overlaps, [&](const auto& overlap) { return is_split(overlap.table); });
      Index largest = 0;
      for (const auto& overlap : overlaps) largest = std::max(largest, overlap.size);
      size_t scopes = 0;
      for (const auto [other, size] : overlaps) {
        if (size < largest || (!paper_ && scopes == params.partition_max_overlaps)) continue;
        Indices& list = owners[index_.shared(table, other)];
        if (!list.empty() && list.back() == table) continue;
        list.push_back(table);
        ++scopes;
      }
    }
    std::vector<Candidate> candidates;
    candidates.reserve(owners.size());
    for (auto& [scope, tables] : owners) candidates.push_back({.scope = scope, .owners = std::move(tables)});
    return candidates;
  }

  bool try_to_split(Candidate& candidate) {
    Indices& takers = candidate.members;
    std::erase_if(takers, [&](Index table) { return is_split(table); });
    if (takers.size() < 2) return false;
    std::erase_if(takers,
                  [&](Index table) { return !is_size_splittable(table, candidate.scope, candidate.size); });
    const auto is_owner = [&](Index table) {
      return std::binary_search(candidate.owners.begin(), candidate.owners.end(), table);
    };
    if (takers.size() < 2 || std::none_of(takers.begin(), takers.end(), is_owner)) return false;
    for (const Index table : takers) ir_.splits[table] = candidate.scope;
    factor_sizes_.emplace(candidate.scope, candidate.size);
    return true;
  }

  /// The table counts with its rows from before any sizing. The paper leaves this open, but its Figure 1
  /// comes out only this way.
  [[nodiscard]] bool is_size_splittable(Index id, const Scope& part, size_t part_size) const {
    const Table& table = ir_.tables[id];
    const Scope rest = remainder(table.scope, part);
    if (rest.size() <= 1) return rest.size() == 1;
    const auto first = static_cast<double>(part_size);
    const auto second = static_cast<double>(distinct_on(table, rest));
    const double first_values = sum(domain_sizes(ir_.domains, part));
    const double second_values = sum(domain_sizes(ir_.domains, rest));
    return static_cast<double>(rows_at_start_[id]) * (first_values + second_values) >=
           first * second + first * first_values + second * second_values;
  }

  [[nodiscard]] size_t distinct_on(const Table& table, const Scope& variables) const {
    return count_distinct({table.relation.get(), table.columns_of(variables)},
                          domain_sizes(ir_.domains, variables));
  }

  /// Lets a table that found no partner take the widest factor that others already share.
  void join_existing_factors() {
    std::vector<std::pair<Scope, size_t>> factors(factor_sizes_.begin(), factor_sizes_.end());
    std::stable_sort(factors.begin(), factors.end(),
                     [](const auto& a, const auto& b) { return a.first.size() > b.first.size(); });
    for (const auto& [scope, size] : factors) {
      for (const Index table : index_.containing(scope)) {
        if (!is_split(table) && is_size_splittable(table, scope, size)) ir_.splits[table] = scope;
      }
    }
  }

  [[nodiscard]] Scope all_but_last(Index table) const {
    const Scope& scope = ir_.tables[table].scope;
    return remainder(scope, {scope.back()});
  }

  /// Splits off the variable with the largest domain, if that merges enough rows to pay for the loss of
  /// a functional mapping. Otherwise the table stays whole.
  [[nodiscard]] Scope split_by_size(Index id) const {
    const Table& table = ir_.tables[id];
    if (table.rows() <= kOneWord) return {};
    const Indices sizes = domain_sizes(ir_.domains, table.scope);
    const auto widest =
        static_cast<size_t>(sizes.rend() - std::max_element(sizes.rbegin(), sizes.rend())) - 1;
    const auto rows = static_cast<double>(table.rows());
    if (product(sizes) / sizes[widest] > params.partition_max_sparsity * rows) return {};
    Scope part = remainder(table.scope, {table.scope[widest]});
    return static_cast<double>(distinct_on(table, part)) <= params.partition_max_kept * rows ? part : Scope();
  }

  Tables& ir_;
  bool paper_;
  OverlapIndex index_;
  std::vector<size_t> rows_at_start_;
  std::map<Scope, size_t> factor_sizes_;
};

}  // namespace

void partition(Unit& unit, const CompileOptions& options) {
  Partitioner(std::get<Tables>(unit.ir), options.paper).run();
}

}  // namespace becc::passes
