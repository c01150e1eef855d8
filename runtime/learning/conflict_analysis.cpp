#include "runtime/learning/conflict_analysis.hpp"

#include <algorithm>

#include "runtime/parameters/parameters.hpp"

namespace becc::rt {

ConflictAnalysis::ConflictAnalysis(const Network& network, const Domains& domains, ClauseDatabase& clauses,
                                   const PrimitiveReasons* primitives, WorkMeter& meter)
    : network_(network),
      domains_(domains),
      clauses_(clauses),
      explainer_(network, domains, clauses, primitives),
      meter_(meter),
      claimed_(domains.largest_size()),
      has_primitives_(primitives != nullptr) {}

const LearnedClause* ConflictAnalysis::analyze(uint32_t min_level) {
  clear();
  factor_words_left_ = params.analysis_max_factor_words + 1;
  clause_.has_only_decisions = false;
  const uint64_t ticks_before = ticks();
  uint32_t event = domains_.event_count() - 1;
  mark_wipe_out(domains_.event(event).node);
  // "It keeps some value" is no clause, so the wipe-out itself is always resolved.
  if ((event_flags_[event] & kOpen) != 0) resolve(event);
  if (is_over_budget()) mark_decisions_instead();
  if (open_nodes_ == 0 && !descend_to_deepest_mark(min_level)) return nullptr;
  while (true) {
    while ((event_flags_[event] & kOpen) == 0) --event;
    if (open_nodes_ == 1) break;
    resolve(event);
    if (!is_over_budget()) continue;
    mark_decisions_instead();
    if (open_nodes_ == 0) return nullptr;  // the last decision changed nothing
    event = domains_.event_count() - 1;
  }
  // Minimizing may cost a few times what the analysis did.
  tick_limit_ = ticks() + params.minimize_effort * (ticks() - ticks_before) + params.minimize_base_effort;
  list_earlier_marks();
  minimize();
  build_clause(event);
  clause_.involved = involved_;
  return &clause_;
}

std::vector<uint32_t> ConflictAnalysis::analyze_final() {
  clear();
  factor_words_left_ = UINT64_MAX;
  level_ = 1;
  std::vector<uint32_t> levels;
  uint32_t index = domains_.event_count();
  mark_wipe_out(domains_.event(index - 1).node);
  while (open_nodes_ > 0) {
    if ((event_flags_[--index] & kOpen) == 0) continue;
    if (domains_.event(index).reason != kDecided) {
      resolve(index);
      continue;
    }
    close(index);
    take_marks(index);
    levels.push_back(domains_.event(index).level);
  }
  std::ranges::reverse(levels);
  return levels;
}

inline void ConflictAnalysis::charge() {
  const uint64_t before = std::exchange(charged_ticks_, ticks());
  meter_.charge(params.work_explanation + params.work_cause * (ticks() - before) +
                params.work_operand * explainer_.take_reads());
}

inline void ConflictAnalysis::settle(const ValueBits& bits) {
  WordMarks& marks = marks_of(bits.node, bits.index);
  if (!std::exchange(marks.touched, true)) touched_words_.push_back(bits);
  marks.settled |= bits.values;
}

inline void ConflictAnalysis::flag(uint32_t event, EventFlag flag) {
  flagged_events_.push_back(event);
  event_flags_[event] |= flag;
}

inline void ConflictAnalysis::mark(ValueBits gone) {
  if (domains_.is_bound(gone.node)) return mark_bound(gone.node, as_bound(gone.values));
  gone.values &= ~marks_of(gone.node, gone.index).settled;
  if (gone.values == 0) return;
  if (has_primitives_ && network_.is_factor(gone.node))
    settled_factors_.push_back(domains_.first_word(gone.node) + gone.index);
  settle(gone);
  explainer_.trace(gone, [&](const Removal& removal) {
    if (network_.is_factor(gone.node)) {
      pending_.push_back(removal);
      factor_words_left_ -= is_over_budget() ? 0 : 1;
    } else {
      mark_variable(gone.node, removal);
    }
  });
}

inline void ConflictAnalysis::involve(Node node) {
  if (!std::exchange(nodes_[node].involved, true)) involved_.push_back(node);
}

inline void ConflictAnalysis::open(uint32_t event) {
  if ((event_flags_[event] & kOpen) != 0) return;
  flag(event, kOpen);
  open_nodes_ += nodes_[domains_.event(event).node].open_events++ == 0 ? 1 : 0;
}

inline void ConflictAnalysis::close(uint32_t event) {
  if (std::exchange(event_flags_[event], 0) == kOpen)
    open_nodes_ -= --nodes_[domains_.event(event).node].open_events == 0 ? 1 : 0;
}

inline void ConflictAnalysis::mark_variable(Node node, const Removal& removal) {
  marks_of(node, removal.index).marked |= removal.values;
  involve(node);
  if (domains_.event(removal.event).level < level_) {
    earlier_.push_back(removal);
  } else {
    open(removal.event);
  }
}

ConflictAnalysis::BoundMarks& ConflictAnalysis::touch_bound(Node bound) {
  if (!std::exchange(bounds_[bound].touched, true)) touched_bounds_.push_back(bound);
  return bounds_[bound];
}

void ConflictAnalysis::mark_bound(Node bound, int64_t needed) {
  if (needed <= bounds_[bound].needed) return;
  const uint32_t event = explainer_.event_of_bound(bound, needed);
  if (event == kNone) return;
  BoundMarks& marks = touch_bound(bound);
  if (marks.event != kNone) close(marks.event);
  marks.needed = needed;
  marks.event = event;
  involve(bound);
  if (domains_.event(event).level >= level_) open(event);
}

void ConflictAnalysis::mark_wipe_out(Node node) {
  if (domains_.is_bound(node)) {
    mark_bound(node, domains_.upper(node) + 1);
    mark_bound(other_bound(node), -domains_.upper(node));
  } else {
    for (uint32_t index = 0; index * kWordBits < domains_.full_size(node); ++index)
      mark({node, index, full_word(domains_.full_size(node), index)});
  }
  explain_pending();
}

/// The variables that it has met so far stay involved.
void ConflictAnalysis::mark_decisions_instead() {
  const std::vector<Node> met = involved_;
  clear();
  factor_words_left_ = UINT64_MAX;
  clause_.has_only_decisions = true;
  for (const Node node : met) involve(node);
  for (uint32_t level = 0; level < level_; ++level) {
    const uint32_t index = domains_.end_of_level(level);
    if (index == domains_.end_of_level(level + 1) || domains_.event(index).reason != kDecided) continue;
    const Event& decision = domains_.event(index);
    if (domains_.is_bound(decision.node)) {
      mark_bound(decision.node, domains_.lower_before(decision.node, index + 1));
      continue;
    }
    domains_.for_each_saved_word(decision, [&](uint32_t word, Word before) {
      mark({decision.node, word, before & ~domains_.word_before(decision.node, word, index + 1)});
    });
  }
}

void ConflictAnalysis::explain_pending() {
  while (!pending_.empty() && !is_over_budget()) {
    const Removal removal = pending_.back();
    pending_.pop_back();
    charge();
    explainer_.explain(removal, [&](const ValueBits& gone) { mark(gone); });
  }
}

/// It is the latest open event, so the marks that lie within its old domain are its own.
void ConflictAnalysis::take_marks(uint32_t index) {
  const Event& event = domains_.event(index);
  taken_.clear();
  if (domains_.is_bound(event.node)) {
    bounds_[event.node].event = kNone;
    return taken_.push_back({index, 0, as_word(std::exchange(bounds_[event.node].needed, INT64_MIN))});
  }
  domains_.for_each_saved_word(event, [&](uint32_t word, Word before) {
    Word& marked = marks_of(event.node, word).marked;
    if ((marked & before) != 0) taken_.push_back({index, word, marked & before});
    marked &= ~before;
  });
}

void ConflictAnalysis::resolve(uint32_t index) {
  const Event& event = domains_.event(index);
  charge();
  close(index);
  take_marks(index);
  if (is_by_primitive(event.reason)) {
    causes_.clear();
    explainer_.explain_primitive(taken_, causes_, domains_.is_bound(event.node) ? nullptr : &covered_);
    unmark_covered(event);
    for (const ValueBits& cause : causes_) mark(cause);
  } else if (event.reason >= kByClause) {
    clauses_.note_use(event.reason);
    if (has_primitives_ && !domains_.is_bound(event.node)) cover_by_clause(event);
    pending_.push_back(taken_.front());  // a clause is the same explanation for every word
  } else {
    pending_.insert(pending_.end(), taken_.begin(), taken_.end());
  }
  explain_pending();
}

void ConflictAnalysis::cover_by_clause(const Event& event) {
  if (event.previous == kNone) return;
  for (uint32_t index = 0; index * kWordBits < domains_.full_size(event.node); ++index)
    covered_.push_back({event.node, index, ~Word{0}});
  for (const Literal& literal : clauses_.literals(event.reason)) {
    if (literal.node == event.node)
      covered_[literal.word - domains_.first_word(event.node)].values = ~literal.values;
  }
  unmark_covered(event);
}

/// A bound or a clause also rules out values that were gone before it. Those then need no cause of their own.
void ConflictAnalysis::unmark_covered(const Event& event) {
  Word any = 0;
  for (const auto& [node, index, values] : covered_) {
    WordMarks& marks = marks_of(node, index);
    any |= marks.marked & values;
    marks.settled &= ~(marks.marked & values);
    marks.marked &= ~values;
  }
  covered_.clear();
  // A factor's values may have been explained by those.
  for (; any != 0 && !settled_factors_.empty(); settled_factors_.pop_back())
    words_[settled_factors_.back()].settled = 0;
  if (any != 0) close_events_without_marks(event);
}

/// Of the node's events before that one. A mark belongs to the latest event whose old domain has it.
void ConflictAnalysis::close_events_without_marks(const Event& latest) {
  claimed_.clear();
  for (uint32_t index = latest.previous; nodes_[latest.node].open_events > 0 && index != kNone;
       index = domains_.event(index).previous) {
    charge();
    Word own_marks = 0;
    domains_.for_each_saved_word(domains_.event(index), [&](uint32_t word, Word before) {
      const Word own = marks_of(latest.node, word).marked & before & ~claimed_.words()[word];
      if (own != 0) claimed_.insert_word(word, own);
      own_marks |= own;
    });
    if (own_marks == 0) close(index);
  }
}

/// Brings `earlier_` up to date. With bounds it is then in the order of the events, as `implied` needs.
void ConflictAnalysis::list_earlier_marks() {
  if (has_primitives_) {
    std::erase_if(earlier_, [&](Removal& removal) {
      const Node node = domains_.event(removal.event).node;
      return domains_.is_bound(node) || (removal.values &= marks_of(node, removal.index).marked) == 0;
    });
    for (const Node bound : touched_bounds_) {
      const BoundMarks& marks = bounds_[bound];
      if (marks.event != kNone && domains_.event(marks.event).level < level_)
        earlier_.push_back({marks.event, 0, as_word(marks.needed)});
    }
    // Values that were covered and then marked again are listed twice.
    std::ranges::sort(earlier_, {},
                      [](const Removal& removal) { return std::pair(removal.event, removal.index); });
    size_t kept = 0;
    for (const Removal& removal : earlier_) {
      if (kept == 0 || earlier_[kept - 1].event != removal.event || earlier_[kept - 1].index != removal.index)
        earlier_[kept++] = removal;
      earlier_[kept - 1].values |= removal.values;
    }
    earlier_.resize(kept);
  }
  for (const Removal& removal : earlier_) level_signature_ |= bit(domains_.event(removal.event).level);
}

/// A primitive that sat out some turns may find a conflict that was there levels ago.
bool ConflictAnalysis::descend_to_deepest_mark(uint32_t min_level) {
  list_earlier_marks();
  if (!has_primitives_ || earlier_.empty() || domains_.event(earlier_.back().event).level <= min_level)
    return false;
  level_ = domains_.event(earlier_.back().event).level;
  for (; !earlier_.empty() && domains_.event(earlier_.back().event).level == level_; earlier_.pop_back())
    open(earlier_.back().event);
  return true;
}

/// Unmarks what the other marks imply (Sörensson and Biere, SAT 2009).
void ConflictAnalysis::minimize() {
  std::erase_if(earlier_, [&](const Removal& removal) {
    const bool implied = is_implied(removal, 0);
    const Node node = domains_.event(removal.event).node;
    if (domains_.is_bound(node)) {
      bounds_[node].implied = std::max(bounds_[node].implied, as_bound(removal.values));
      if (implied) bounds_[node].event = kNone;
    } else if (implied) {
      marks_of(node, removal.index).marked &= ~removal.values;
    }
    return implied;
  });
}

bool ConflictAnalysis::is_bound_implied(Node bound, int64_t needed, uint32_t depth) {
  if (needed <= bounds_[bound].implied) return true;
  const uint32_t event = explainer_.event_of_bound(bound, needed);
  if (event != kNone && !is_implied({event, 0, as_word(needed)}, depth)) return false;
  touch_bound(bound).implied = needed;
  return true;
}

bool ConflictAnalysis::is_implied(const Removal& removal, uint32_t depth) {
  const Event& event = domains_.event(removal.event);
  if (event.reason == kDecided || (level_signature_ & bit(event.level)) == 0 ||
      (event_flags_[removal.event] & kNeeded) != 0 || depth > params.minimize_depth ||
      ticks() > tick_limit_) {
    return false;
  }
  charge();
  bool implied = true;
  explainer_.explain(removal, [&](ValueBits gone) {
    if (domains_.is_bound(gone.node)) {
      implied = implied && is_bound_implied(gone.node, as_bound(gone.values), depth + 1);
      return;
    }
    gone.values &= ~marks_of(gone.node, gone.index).settled;
    if (!implied || gone.values == 0) return;
    explainer_.trace(gone, [&](const Removal& cause) { implied = implied && is_implied(cause, depth + 1); });
    if (implied) settle(gone);
  });
  if (!implied)
    flag(removal.event, kNeeded);  // perhaps not for all its values, but that only keeps a literal
  return implied;
}

void ConflictAnalysis::build_clause(uint32_t last_open_event) {
  const Node asserted = domains_.event(last_open_event).node;
  const Removal* latest = nullptr;
  for (const Removal& removal : earlier_) {
    const Event& event = domains_.event(removal.event);
    if (event.node == asserted) continue;
    nodes_[event.node].deepest_level = std::max(nodes_[event.node].deepest_level, event.level);
    if (latest == nullptr || removal.event > latest->event) latest = &removal;
  }
  clause_.backjump_level = latest == nullptr ? 0 : domains_.event(latest->event).level;
  clause_.last_falsified = latest == nullptr ? 0 : lowest(latest->values);

  std::vector<Literal>& literals = clause_.literals;
  literals.clear();
  for (const auto& [node, index, values] : touched_words_) {
    if (const Word marked = marks_of(node, index).marked; marked != 0)
      literals.push_back({marked, domains_.first_word(node) + index, node});
  }
  for (const Node bound : touched_bounds_) {
    if (bounds_[bound].event != kNone) literals.push_back({as_word(bounds_[bound].needed), bound, bound});
  }
  // The first literal must have a value that the backjump restores.
  std::iter_swap(
      literals.begin(), std::ranges::find_if(literals, [&](const Literal& literal) {
        if (literal.node != asserted || domains_.is_bound(asserted)) return literal.node == asserted;
        return (literal.values & domains_.saved_word(domains_.event(last_open_event),
                                                     literal.word - domains_.first_word(asserted))) != 0;
      }));
  if (latest != nullptr) {
    const uint32_t word = domains_.first_word(domains_.event(latest->event).node) + latest->index;
    std::iter_swap(literals.begin() + 1, std::ranges::find(literals, word, &Literal::word));
  }

  levels_.clear();
  for (const Literal& literal : literals) levels_.push_back(nodes_[literal.node].deepest_level);
  std::ranges::sort(levels_);
  clause_.lbd = static_cast<uint32_t>(std::ranges::unique(levels_).begin() - levels_.begin());
}

/// Also allocates, so that a search that never learns does not.
void ConflictAnalysis::clear() {
  words_.resize(domains_.all_words().size());
  nodes_.resize(network_.image().variable_nodes());
  bounds_.resize(has_primitives_ ? nodes_.size() : 0);
  for (const Node bound : touched_bounds_) bounds_[bound] = {};
  touched_bounds_.clear();
  settled_factors_.clear();
  level_ = domains_.level();
  event_flags_.resize(std::max<size_t>(event_flags_.size(), domains_.event_count()));
  for (const ValueBits& bits : touched_words_) marks_of(bits.node, bits.index) = {};
  for (const uint32_t event : flagged_events_) event_flags_[event] = 0;
  for (const Node node : involved_) nodes_[node] = {};
  touched_words_.clear();
  flagged_events_.clear();
  involved_.clear();
  earlier_.clear();
  pending_.clear();
  covered_.clear();
  open_nodes_ = 0;
  level_signature_ = 0;
}

}  // namespace becc::rt
