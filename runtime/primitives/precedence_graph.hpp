// The precedence graph: which difference constraints have something to do, and in what order.
#pragma once

#include <vector>

#include "runtime/state/bounds.hpp"
#include "runtime/state/work_meter.hpp"

namespace becc::rt {

/// Its vertices are views. Those whose lower bound has risen wait, and are scanned in sweeps along a
/// topological order of the unconditional arcs (Yen, 1970), so a chain is crossed once however it was
/// written. Unlike a sum, an arc has no slack to keep up or undo.
class PrecedenceGraph {
 public:
  /// `condition -> head >= tail + offset`, by that primitive.
  struct Arc {
    int64_t offset;
    int64_t condition_bound;
    ViewId condition;
    ViewId head;
    uint32_t primitive;
  };

  void add_arc(ViewId tail, const Arc& arc) { new_arcs_.emplace_back(tail, arc); }
  /// After the last arc. All vertices then wait.
  void close(const Bounds& bounds);

  void on_lower_bound(ViewId view) {
    if (const uint32_t rank = ranks_[view]; rank != kNone) enqueue(rank);
  }
  void clear() {
    while (waiting_count_ > 0) dequeue();
    cursor_ = 0;
  }

  /// Calls `run(primitive)` for each arc that can raise its head or refute its condition, until none can or
  /// that returns false.
  template <class Run>
  bool propagate(const Bounds& bounds, WorkMeter& meter, const Run& run) {
    while (waiting_count_ > 0) {
      const uint32_t rank = dequeue();
      try {
        if (!scan(rank, bounds, meter, run)) return false;
      } catch (const Stopped&) {
        enqueue(rank);
        throw;
      }
    }
    cursor_ = 0;
    return true;
  }

 private:
  template <class Run>
  bool scan(uint32_t rank, const Bounds& bounds, WorkMeter& meter, const Run& run) const {
    meter.add(params.work_operand * (1 + arcs_[rank].size()));
    const int64_t lower = bounds.lower(tails_[rank]);
    for (const Arc& arc : arcs_[rank]) {
      const int64_t bound = lower + arc.offset;
      if (bound <= bounds.lower(arc.head)) continue;
      const int64_t condition =
          bound > bounds.upper(arc.head) ? bounds.upper(arc.condition) : bounds.lower(arc.condition);
      if (condition >= arc.condition_bound && !run(arc.primitive)) return false;
    }
    return true;
  }
  void enqueue(uint32_t rank) {
    Word& word = waiting_[rank / kWordBits];
    waiting_count_ += (word & bit(rank)) == 0 ? 1 : 0;
    word |= bit(rank);
    summary_[rank / kWordBits / kWordBits] |= bit(rank / kWordBits);
  }
  /// The first from the cursor on, or else the first of all.
  uint32_t dequeue();

  std::vector<std::pair<ViewId, Arc>> new_arcs_;
  std::vector<uint32_t> ranks_;  // per view; kNone if it is no tail
  std::vector<ViewId> tails_;    // per rank
  CompressedRows<Arc> arcs_;     // per rank
  std::vector<Word> waiting_;    // a bit per rank
  std::vector<Word> summary_;    // a bit per word of that
  uint32_t waiting_count_ = 0;
  uint32_t cursor_ = 0;
};

}  // namespace becc::rt
