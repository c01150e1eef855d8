// What a search has done so far.
#pragma once

#include <algorithm>
#include <cstdint>

namespace becc::rt {

struct SearchStatistics {
  uint64_t nodes = 0;
  uint64_t fails = 0;
  uint64_t restarts = 0;
  uint64_t learned_clauses = 0;
  uint64_t backjumps = 0;     // that skipped a level
  uint64_t propagations = 0;  // runs of a primitive, and turns of the tables' queue
  uint64_t work = 0;
  uint64_t imported_clauses = 0;  // from other threads
  uint64_t peak_depth = 0;
  uint64_t open_nodes = 0;  // decisions whose other branch was still to come when it last propagated
};

/// Of two searches.
inline SearchStatistics sum_of(const SearchStatistics& a, const SearchStatistics& b) {
  return {a.nodes + b.nodes,
          a.fails + b.fails,
          a.restarts + b.restarts,
          a.learned_clauses + b.learned_clauses,
          a.backjumps + b.backjumps,
          a.propagations + b.propagations,
          a.work + b.work,
          a.imported_clauses + b.imported_clauses,
          std::max(a.peak_depth, b.peak_depth),
          std::max(a.open_nodes, b.open_nodes)};
}

/// What one search has added between two readings.
inline SearchStatistics since(const SearchStatistics& before, const SearchStatistics& now) {
  return {now.nodes - before.nodes,
          now.fails - before.fails,
          now.restarts - before.restarts,
          now.learned_clauses - before.learned_clauses,
          now.backjumps - before.backjumps,
          now.propagations - before.propagations,
          now.work - before.work,
          now.imported_clauses - before.imported_clauses,
          now.peak_depth,
          now.open_nodes};
}

}  // namespace becc::rt
