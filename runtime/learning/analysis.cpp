#include "runtime/learning/analysis.hpp"

#include <algorithm>

namespace becc::rt {

Analysis::Analysis(const Network& network, const Domains& domains, Clauses& clauses)
    : network_(network), domains_(domains), clauses_(clauses), explainer_(network, domains, clauses) {}

const LearnedClause* Analysis::analyze() {
  clear();
  const uint64_t ticks_before = ticks();
  uint32_t event = domains_.event_count() - 1;
  const Node wiped_out = domains_.event(event).node;
  for (uint32_t index = 0; index * kWordBits < domains_.full_size(wiped_out); ++index) {
    mark({wiped_out, index, full_word(domains_.full_size(wiped_out), index)});
  }
  explain_pending();
  // "It keeps some value" is no clause, so the wipe-out itself is always resolved.
  if ((event_flags_[event] & kOpen) != 0) resolve(event);
  if (open_nodes_ == 0) return nullptr;
  while (true) {
    while ((event_flags_[event] & kOpen) == 0) --event;
    if (open_nodes_ == 1) break;
    resolve(event);
  }
  // Minimizing may cost a few times what the analysis did.
  constexpr uint64_t kAlwaysAffordable = 200;
  tick_limit_ = ticks() + 3 * (ticks() - ticks_before) + kAlwaysAffordable;
  minimize();
  build_clause(event);
  return &clause_;
}

inline void Analysis::settle(const ValueBits& bits) {
  WordMarks& marks = marks_of(bits.node, bits.index);
  if (marks.settled == 0) touched_words_.push_back(bits);
  marks.settled |= bits.values;
}

inline void Analysis::flag(uint32_t event, EventFlag flag) {
  flagged_events_.push_back(event);
  event_flags_[event] |= flag;
}

inline void Analysis::mark(ValueBits gone) {
  gone.values &= ~marks_of(gone.node, gone.index).settled;
  if (gone.values == 0) return;
  settle(gone);
  explainer_.trace(gone, [&](const Removal& removal) {
    if (network_.is_factor(gone.node)) {
      pending_.push_back(removal);
    } else {
      mark_variable(gone.node, removal);
    }
  });
}

inline void Analysis::mark_variable(Node node, const Removal& removal) {
  marks_of(node, removal.index).marked |= removal.values;
  NodeMarks& marks = nodes_[node];
  if (!std::exchange(marks.involved, true)) involved_.push_back(node);
  if (const uint32_t level = domains_.event(removal.event).level; level < domains_.level()) {
    earlier_.push_back(removal);
    level_signature_ |= bit(level);
  } else if ((event_flags_[removal.event] & kOpen) == 0) {
    flag(removal.event, kOpen);
    open_nodes_ += marks.open_events++ == 0 ? 1 : 0;
  }
}

void Analysis::explain_pending() {
  while (!pending_.empty()) {
    const Removal removal = pending_.back();
    pending_.pop_back();
    explainer_.explain(removal, [&](const ValueBits& gone) { mark(gone); });
  }
}

/// It is the latest open event, so the marks that lie within its old domain are its own.
void Analysis::resolve(uint32_t index) {
  const Event& event = domains_.event(index);
  event_flags_[index] = 0;
  open_nodes_ -= --nodes_[event.node].open_events == 0 ? 1 : 0;
  const bool by_clause = event.reason >= kByClause;
  domains_.for_each_saved_word(event, [&](uint32_t word, Word before) {
    Word& marked = marks_of(event.node, word).marked;
    // A clause is the same explanation for every word.
    if ((marked & before) != 0 && (!by_clause || pending_.empty()))
      pending_.push_back({index, word, marked & before});
    marked &= ~before;
  });
  if (by_clause) clauses_.note_use(event.reason);
  explain_pending();
}

/// Unmarks what the other marks imply (Sörensson and Biere, SAT 2009).
void Analysis::minimize() {
  std::erase_if(earlier_, [&](const Removal& removal) {
    if (!is_implied(removal, 0)) return false;
    marks_of(domains_.event(removal.event).node, removal.index).marked &= ~removal.values;
    return true;
  });
}

bool Analysis::is_implied(const Removal& removal, uint32_t depth) {
  constexpr uint32_t kMostDepth = 60;
  const Event& event = domains_.event(removal.event);
  if (event.reason == kDecided || (level_signature_ & bit(event.level)) == 0 ||
      (event_flags_[removal.event] & kNeeded) != 0 || depth > kMostDepth || ticks() > tick_limit_) {
    return false;
  }
  bool implied = true;
  explainer_.explain(removal, [&](ValueBits gone) {
    gone.values &= ~marks_of(gone.node, gone.index).settled;
    if (!implied || gone.values == 0) return;
    explainer_.trace(gone, [&](const Removal& cause) { implied = implied && is_implied(cause, depth + 1); });
    if (implied) settle(gone);
  });
  if (!implied)
    flag(removal.event, kNeeded);  // perhaps not for all its values, but that only keeps a literal
  return implied;
}

void Analysis::build_clause(uint32_t last_open_event) {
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
  // The first literal must have a value that the backjump restores.
  std::iter_swap(
      literals.begin(), std::ranges::find_if(literals, [&](const Literal& literal) {
        return literal.node == asserted &&
               (literal.values & domains_.saved_word(domains_.event(last_open_event),
                                                     literal.word - domains_.first_word(asserted))) != 0;
      }));
  if (latest != nullptr) {
    const uint32_t word = domains_.first_word(domains_.event(latest->event).node) + latest->index;
    std::iter_swap(literals.begin() + 1, std::ranges::find(literals, word, &Literal::word));
  }

  levels_.clear();
  for (const Literal& literal : literals) levels_.push_back(nodes_[literal.node].deepest_level);
  std::ranges::sort(levels_);
  clause_.glue = static_cast<uint32_t>(std::ranges::unique(levels_).begin() - levels_.begin());
}

/// Also allocates, so that a search that never learns does not.
void Analysis::clear() {
  words_.resize(domains_.all_words().size());
  nodes_.resize(network_.image().variable_nodes());
  event_flags_.resize(std::max<size_t>(event_flags_.size(), domains_.event_count()));
  for (const ValueBits& bits : touched_words_) marks_of(bits.node, bits.index) = {};
  for (const uint32_t event : flagged_events_) event_flags_[event] = 0;
  for (const Node node : involved_) nodes_[node] = {};
  touched_words_.clear();
  flagged_events_.clear();
  involved_.clear();
  earlier_.clear();
  open_nodes_ = 0;
  level_signature_ = 0;
}

}  // namespace becc::rt
