// The clause store, and its propagation.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "runtime/state/domains.hpp"

namespace becc::rt {

/// "The node takes one of these values", within one word of its domain. A clause has a literal for each word
/// of a wide node that it allows values in.
struct Literal {
  Word values;
  uint32_t word;  // among all the domains' words
  Node node;
};

/// Nogoods and learned clauses, as disjunctions of value sets. Each watches one value in each of two nodes.
class Clauses {
 public:
  /// The glue that marks a nogood from a restart.
  static constexpr uint32_t kNogood = 0;

  Clauses(Domains& domains, uint32_t variable_nodes);

  /// At level 0 only. False if the clause cannot be satisfied.
  bool add_at_root(std::vector<Literal> literals, uint32_t glue);
  /// Restricts the first literal's node to what the clause allows; all other nodes' literals must be false.
  /// `last_falsified` is a value of the second literal, removed at the deepest level among them.
  bool add_and_assert(std::span<const Literal> literals, uint32_t last_falsified, uint32_t glue);

  /// False on a wipe-out, which is then the last event.
  bool propagate();
  [[nodiscard]] bool is_up_to_date() const { return next_event_ == domains_.event_count(); }
  void backtracked() { next_event_ = std::min(next_event_, domains_.event_count()); }

  [[nodiscard]] std::span<const Literal> literals(Reason reason) const {
    const Clause& clause = clauses_[reason - kByClause];
    return {&literals_[clause.first], clause.size};
  }
  [[nodiscard]] size_t count() const { return clauses_.size() - free_slots_.size(); }
  [[nodiscard]] size_t literal_count() const { return literals_.size(); }
  /// The clause took part in a conflict.
  void note_use(Reason reason) { clauses_[reason - kByClause].last_use = ++uses_; }
  /// Past a limit that grows slowly up to a cap, forgets the less useful half: first by glue, then by last
  /// use.
  void forget_if_full();
  /// Forgets all but the nogoods and the clauses of the lowest glue.
  void forget_learned();

 private:
  struct Clause {
    uint32_t first;
    uint32_t size;  // 0 for a free slot
    uint32_t glue;
    uint64_t last_use;
  };
  struct Watch {
    Word blocker_outside;  // the clause is satisfied if word `blocker_word` has none of these values
    uint32_t blocker_word;
    uint32_t clause;
  };
  enum class Visit { kKeepWatch, kMovedWatch, kWipeOut };

  uint32_t store(std::span<const Literal> literals, uint32_t glue);
  void watch(uint32_t clause, const Literal& literal, uint32_t value_in_word, const Literal& other);
  [[nodiscard]] Watch blocked_by(uint32_t clause, const Literal& literal) const;
  [[nodiscard]] bool is_blocked(const Watch& watch) const {
    return (domains_.word(watch.blocker_word) & watch.blocker_outside) == 0;
  }
  [[nodiscard]] Word alive(const Literal& literal) const {
    return domains_.word(literal.word) & literal.values;
  }
  bool visit_watchers(Node node, std::vector<Watch>& watchers);
  Visit visit(Node node, Watch& current);
  bool restrict_first_node(std::span<const Literal> literals, Reason reason);
  /// The clauses that are no event's reason, least useful first.
  [[nodiscard]] std::vector<uint32_t> forgettable() const;
  void forget(std::span<const uint32_t> clauses);

  Domains& domains_;
  std::vector<Clause> clauses_;
  std::vector<uint32_t> free_slots_;
  std::vector<Literal> literals_;
  std::vector<std::vector<std::vector<Watch>>> watches_;  // per node and value; empty until a node is watched
  uint32_t next_event_ = 0;
  uint64_t uses_ = 0;
  size_t limit_ = 1000;
  ScratchSet allowed_;
  ScratchSet lost_;
};

/// Appends the literals that allow every value of the node except `value`, or with `only` just that value.
void append_literals(const Domains& domains, Node node, uint32_t value, bool only,
                     std::vector<Literal>& literals);

}  // namespace becc::rt
