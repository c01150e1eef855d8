// Conflict analysis: from a conflict to a learned clause.
#pragma once

#include <vector>

#include "runtime/learning/explainer.hpp"
#include "runtime/state/work_meter.hpp"

namespace becc::rt {

struct LearnedClause {
  /// The first is of the node that it asserts; the second is of the node that was falsified last, if there is
  /// one.
  std::vector<Literal> literals;
  uint32_t last_falsified = 0;  // a value of the second literal, within its word
  uint32_t backjump_level = 0;
  uint32_t lbd = 0;                 // literal block distance: the number of levels among its nodes
  std::span<const Node> involved;   // the variables that the analysis met
  bool has_only_decisions = false;  // since the analysis gave up
};

/// First-UIP conflict analysis on sets of values. It marks removed values that together cause the wipe-out,
/// and replaces the latest by their explanations until a single variable has marks from the current level.
/// The clause says that some marked value must stay. Factor values are always explained away. A bound has one
/// mark: the highest value that any cause needs of it.
class ConflictAnalysis {
 public:
  ConflictAnalysis(const Network& network, const Domains& domains, ClauseDatabase& clauses,
                   const PrimitiveReasons* primitives, WorkMeter& meter);

  /// The last event is a wipe-out. Null if no level above `min_level` has a part in it. After `Stopped`,
  /// the level of the wipe-out must be undone. Over large tables one analysis can cost thousands of failures,
  /// so past a limit on factor values it gives up, and the clause only rules out the decisions.
  const LearnedClause* analyze(uint32_t min_level);

  /// Final conflict analysis: the levels, ascending, whose decisions together cause the wipe-out.
  std::vector<uint32_t> analyze_final();

  /// The causes and events that it has met so far.
  [[nodiscard]] uint64_t ticks() const { return explainer_.ticks(); }

 private:
  struct WordMarks {
    Word marked = 0;
    Word settled = 0;  // marked, explained, or implied by the marks: no need to look again
    bool touched = false;
  };
  struct BoundMarks {
    int64_t needed = INT64_MIN;
    int64_t implied = INT64_MIN;  // by the marks of earlier events
    uint32_t event = kNone;       // that gave what is needed
    bool touched = false;
  };
  struct NodeMarks {
    uint32_t open_events = 0;  // of the current level, with marked values
    uint32_t deepest_level = 0;
    bool involved = false;
  };
  enum EventFlag : uint8_t { kOpen = 1, kNeeded = 2 };

  WordMarks& marks_of(Node node, uint32_t index) { return words_[domains_.first_word(node) + index]; }

  void charge();
  void settle(const ValueBits& bits);
  void flag(uint32_t event, EventFlag flag);
  void mark(ValueBits gone);
  void mark_variable(Node node, const Removal& removal);
  void mark_bound(Node bound, int64_t needed);
  void mark_wipe_out(Node node);
  void mark_decisions_instead();
  [[nodiscard]] bool is_over_budget() const { return factor_words_left_ == 0; }
  BoundMarks& touch_bound(Node bound);
  void involve(Node node);
  void open(uint32_t event);
  void close(uint32_t event);
  void explain_pending();
  void resolve(uint32_t index);
  void take_marks(uint32_t index);
  void cover_by_clause(const Event& event);
  void unmark_covered(const Event& event);
  void close_events_without_marks(const Event& latest);
  void list_earlier_marks();
  bool descend_to_deepest_mark(uint32_t min_level);
  bool is_bound_implied(Node bound, int64_t needed, uint32_t depth);
  void minimize();
  bool is_implied(const Removal& removal, uint32_t depth);
  void build_clause(uint32_t last_open_event);
  void clear();

  const Network& network_;
  const Domains& domains_;
  ClauseDatabase& clauses_;
  Explainer explainer_;
  WorkMeter& meter_;
  uint64_t charged_ticks_ = 0;

  std::vector<WordMarks> words_;
  std::vector<BoundMarks> bounds_;  // per node
  std::vector<Node> touched_bounds_;
  std::vector<uint32_t> settled_factors_;  // as words
  std::vector<Removal> taken_;             // the marks of the event that is being resolved
  std::vector<ValueBits> causes_;
  std::vector<ValueBits> covered_;
  ScratchSet claimed_;
  bool has_primitives_;
  uint32_t level_ = 0;  // events from this level on are resolved
  std::vector<NodeMarks> nodes_;
  std::vector<uint8_t> event_flags_;
  std::vector<ValueBits> touched_words_;
  std::vector<uint32_t> flagged_events_;
  std::vector<Node> involved_;
  std::vector<Removal> pending_;  // to be explained
  std::vector<Removal> earlier_;  // marked, from earlier levels
  uint32_t open_nodes_ = 0;
  uint64_t level_signature_ = 0;  // a bit for the level, modulo 64, of each of `earlier_`
  uint64_t factor_words_left_ = 0;
  uint64_t tick_limit_ = 0;  // for minimizing
  std::vector<uint32_t> levels_;
  LearnedClause clause_;
};

}  // namespace becc::rt
