// The clause database: unit propagation with two watched literals, and clause deletion.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "runtime/learning/watch_lists.hpp"
#include "runtime/parameters/parameters.hpp"
#include "runtime/state/causes.hpp"
#include "runtime/state/decision.hpp"
#include "runtime/state/domains.hpp"
#include "runtime/state/work_meter.hpp"

namespace becc::rt {

/// The file's clauses, nogoods and learned clauses, as disjunctions of value sets. Each watches a literal of
/// each of two nodes.
class ClauseDatabase {
 public:
  /// The LBD that marks a nogood from a restart.
  static constexpr uint32_t kNogood = 0;
  /// And the one that marks a clause which must stay until it holds at the root.
  static constexpr uint32_t kPinned = kNone;

  ClauseDatabase(Domains& domains, uint32_t variable_nodes, WorkMeter& meter);

  /// The clauses so far are the problem's own, and are never deleted.
  void keep_all() { permanent_ = static_cast<uint32_t>(clauses_.size()); }
  /// At level 0 only. False if the clause cannot be satisfied.
  bool add_at_root(std::vector<Literal> literals, uint32_t lbd);
  /// Stores a clause whose literals are all false, but for those on the first one's node. `last_falsified` is
  /// a value of the second literal, removed at the deepest level among them.
  uint32_t add_asserting(std::span<const Literal> literals, uint32_t last_falsified, uint32_t lbd);
  /// Restricts that node to what the clause allows. Since `add_asserting`, the domains may have lost values,
  /// but nothing may have propagated.
  bool assert_first(uint32_t clause) {
    return restrict_first_node(literals(kByClause + clause), kByClause + clause);
  }

  /// False on a wipe-out, which is then the last event.
  bool propagate();
  [[nodiscard]] bool is_up_to_date() const { return watches_.is_up_to_date(); }
  void backtracked() { watches_.backtracked(); }

  [[nodiscard]] std::span<const Literal> literals(Reason reason) const {
    const Clause& clause = clauses_[reason - kByClause];
    return {&literals_[clause.first], clause.size};
  }
  [[nodiscard]] uint32_t lbd(Reason reason) const { return clauses_[reason - kByClause].lbd; }
  /// The learned clauses and nogoods up to that LBD.
  [[nodiscard]] std::vector<Reason> learned_up_to(uint32_t max_lbd) const;
  /// These two leave out the problem's own.
  [[nodiscard]] size_t count() const { return clauses_.size() - free_slots_.size() - permanent_; }
  [[nodiscard]] size_t literal_count() const { return literals_.size() - permanent_literals(); }
  /// The clause took part in a conflict.
  void note_use(Reason reason) {
    Clause& clause = clauses_[reason - kByClause];
    clause.last_use = ++uses_;
    clause.idle_rounds = 0;
  }
  /// Clause deletion, in three tiers by LBD (Oh, SAT 2015). The first is kept for good, and the second while
  /// it is used. Once the rest pass a limit, which grows slowly, the half that was used longest ago goes.
  void reduce_if_full();
  /// Multiplies that limit, and its growth.
  void scale_limit(size_t factor) {
    limit_ *= factor;
    growth_ *= factor;
  }
  /// Deletes all but the nogoods and the clauses of the lowest LBD.
  void delete_learned();

 private:
  struct Clause {
    uint32_t first;
    uint32_t size;  // 0 for a free slot
    uint32_t lbd;
    uint32_t last_found;  // where the last search for a new watch ended (Gent, JAIR 2013)
    uint64_t last_use;
    uint32_t idle_rounds = 0;  // deletions since then
  };
  /// In `blocker_word`: the clause is satisfied if that word, as a number, is at least `blocker_outside`.
  static constexpr uint32_t kBoundBlocker = uint32_t{1} << 31;
  /// In `Watch::clause`: the watch is exact and the blocker is the only other literal, so nothing else is
  /// read.
  static constexpr uint32_t kBinary = uint32_t{1} << 31;
  enum class Visit { kKeepWatch, kMovedWatch, kWipeOut };

  uint32_t store(std::span<const Literal> literals, uint32_t lbd);
  void watch(uint32_t clause, const Literal& literal, uint32_t value_in_word, const Literal& other);
  [[nodiscard]] Watch blocked_by(uint32_t clause, const Literal& literal) const;
  [[nodiscard]] bool is_blocked(const Watch& watch) const {
    if (watch.blocker_word >= kBoundBlocker)
      return domains_.lower(watch.blocker_word - kBoundBlocker) >= as_bound(watch.blocker_outside);
    return (domains_.word(watch.blocker_word) & watch.blocker_outside) == 0;
  }
  [[nodiscard]] Word alive(const Literal& literal) const {
    if (domains_.is_bound(literal.node))
      return domains_.lower(literal.node) < as_bound(literal.values) ? 1 : 0;
    return domains_.word(literal.word) & literal.values;
  }
  bool visit_watchers(Node node, WatchList& watchers);
  bool enforce_blocker(const Watch& watch);
  [[nodiscard]] size_t permanent_literals() const {
    return permanent_ == 0 ? 0 : clauses_[permanent_ - 1].first + clauses_[permanent_ - 1].size;
  }
  /// Drops what is false at the root and merges the rest. False if the clause already holds.
  bool simplify(std::vector<Literal>& literals) const;
  [[nodiscard]] Literal* find_watch(Clause& clause);
  Visit visit(Node node, Watch& current);
  bool restrict_first_node(std::span<const Literal> literals, Reason reason);
  [[nodiscard]] bool holds_at_root(uint32_t clause) const;
  /// The learned clauses that are no event's reason.
  [[nodiscard]] std::vector<uint32_t> deletable() const;
  void compact_literals();
  void delete_clauses(std::span<const uint32_t> clauses);

  Domains& domains_;
  WorkMeter& meter_;
  std::vector<Clause> clauses_;
  std::vector<uint32_t> free_slots_;
  std::vector<Literal> literals_;
  WatchLists watches_;
  uint32_t permanent_ = 0;
  uint64_t uses_ = 0;
  size_t protected_ = 0;  // the clauses that the last deletion spared for their tier
  size_t limit_ = params.deletion_first_limit;
  size_t growth_ = params.deletion_limit_growth;
  ScratchSet allowed_;
};

/// Appends literals of which one holds exactly if the decision does.
void append_literals(const Domains& domains, const Decision& decision, std::vector<Literal>& literals);

}  // namespace becc::rt
