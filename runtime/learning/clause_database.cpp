#include "runtime/learning/clause_database.hpp"

#include <algorithm>
#include <utility>
#include "runtime/parameters/parameters.hpp"

namespace becc::rt {

void append_literals(const Domains& domains, const Decision& decision, std::vector<Literal>& literals) {
  const auto [node, value, negated, at_least] = decision;
  if (domains.is_bound(node)) {
    const Node below = negated ? node : other_bound(node);
    return literals.push_back({as_word(negated ? value : 1 - value), below, below});
  }
  const uint32_t size = domains.full_size(node);
  for (uint32_t word = 0; word * kWordBits < size; ++word) {
    const Word named =
        full_word(at_least ? size : decision.index() + 1, word) & ~full_word(decision.index(), word);
    const Word values = negated ? full_word(size, word) & ~named : named;
    if (values != 0) literals.push_back({values, domains.first_word(node) + word, node});
  }
}

ClauseDatabase::ClauseDatabase(Domains& domains, uint32_t variable_nodes, WorkMeter& meter)
    : domains_(domains),
      meter_(meter),
      watches_(domains, variable_nodes, meter),
      allowed_(domains.largest_size()) {}

bool ClauseDatabase::simplify(std::vector<Literal>& literals) const {
  std::ranges::sort(literals, {}, &Literal::word);
  size_t kept = 0;
  uint32_t allowed = 0;  // of the values of the node at hand
  for (Literal literal : literals) {
    if (domains_.is_bound(literal.node)) {
      const int64_t bound = as_bound(literal.values);
      if (domains_.upper(literal.node) < bound) return false;
      if (alive(literal) == 0) continue;
      if (kept == 0 || literals[kept - 1].node != literal.node) literals[kept++] = literal;
      literals[kept - 1].values = as_word(std::max(bound, as_bound(literals[kept - 1].values)));
      continue;
    }
    literal.values = alive(literal);
    if (literal.values == 0) continue;
    if (kept == 0 || literals[kept - 1].node != literal.node) allowed = 0;
    if (kept > 0 && literals[kept - 1].word == literal.word) {
      literal.values &= ~literals[kept - 1].values;
      literals[kept - 1].values |= literal.values;
    } else {
      literals[kept++] = literal;
    }
    allowed += rt::count(literal.values);
    if (allowed == domains_.size(literal.node)) return false;
  }
  literals.resize(kept);
  return true;
}

bool ClauseDatabase::add_at_root(std::vector<Literal> literals, uint32_t lbd) {
  if (!simplify(literals)) return true;
  if (literals.empty()) return false;
  if (literals.front().node == literals.back().node) return restrict_first_node(literals, kDecided);

  std::swap(literals[1], literals.back());
  const uint32_t clause = store(literals, lbd);
  watch(clause, literals[0], lowest(literals[0].values), literals[1]);
  watch(clause, literals[1], lowest(literals[1].values), literals[0]);
  return true;
}

uint32_t ClauseDatabase::add_asserting(std::span<const Literal> literals, uint32_t last_falsified,
                                       uint32_t lbd) {
  const uint32_t clause = store(literals, lbd);
  if (literals.size() > 1 && literals[1].node != literals[0].node) {
    watch(clause, literals[0], lowest(alive(literals[0])), literals[1]);
    watch(clause, literals[1], last_falsified, literals[0]);
  }
  return clause;
}

uint32_t ClauseDatabase::store(std::span<const Literal> literals, uint32_t lbd) {
  if (free_slots_.empty()) {
    free_slots_.push_back(static_cast<uint32_t>(clauses_.size()));
    clauses_.emplace_back();
  }
  const uint32_t slot = free_slots_.back();
  free_slots_.pop_back();
  clauses_[slot] = {static_cast<uint32_t>(literals_.size()), static_cast<uint32_t>(literals.size()), lbd, 2,
                    ++uses_};
  literals_.insert(literals_.end(), literals.begin(), literals.end());
  return slot;
}

inline Watch ClauseDatabase::blocked_by(uint32_t clause, const Literal& literal) const {
  if (domains_.is_bound(literal.node))
    return {as_word(1 - as_bound(literal.values)), kBoundBlocker + other_bound(literal.node), clause};
  // One word cannot tell that a multiword node satisfies the clause, so point at the word that is always
  // full.
  if (literal.word != literal.node)
    return {~Word{0}, static_cast<uint32_t>(domains_.all_words().size() - 1), clause};
  return {~literal.values, literal.word, clause};
}

inline void ClauseDatabase::watch(uint32_t clause, const Literal& literal, uint32_t value_in_word,
                                  const Literal& other) {
  const auto [list, is_exact] = watches_.list_for(literal, value_in_word);
  const bool is_binary = is_exact && clauses_[clause].size == 2 && other.word == other.node;
  list.push_back(blocked_by(is_binary ? clause + kBinary : clause, other));
}

inline bool ClauseDatabase::enforce_blocker(const Watch& watch) {
  const Reason reason = kByClause + (watch.clause - kBinary);
  if (watch.blocker_word >= kBoundBlocker)
    return domains_.set_lower(watch.blocker_word - kBoundBlocker, as_bound(watch.blocker_outside), reason);
  return domains_.keep(watch.blocker_word, ~watch.blocker_outside, reason);
}

bool ClauseDatabase::restrict_first_node(std::span<const Literal> literals, Reason reason) {
  const Node node = literals[0].node;
  if (domains_.is_bound(node))
    return domains_.set_lower(other_bound(node), 1 - as_bound(literals[0].values), reason);
  if (!domains_.is_multiword(node)) return domains_.keep(node, literals[0].values, reason);
  for (const Literal& literal : literals) {
    if (literal.node == node) allowed_.insert_word(literal.word - domains_.first_word(node), literal.values);
  }
  return domains_.keep(node, allowed_, reason);
}

/// A literal past the first two that is not false, and not of the first one's node.
inline Literal* ClauseDatabase::find_watch(Clause& clause) {
  Literal* const literals = &literals_[clause.first];
  const auto find_between = [&](uint32_t first, uint32_t end) {
    uint32_t next = first;
    while (next < end && (alive(literals[next]) == 0 || literals[next].node == literals[0].node)) ++next;
    meter_.add(params.work_scan * (next - first));
    if (next < end) clause.last_found = next;
    return next < end;
  };
  const uint32_t start = clause.last_found;
  return find_between(start, clause.size) || find_between(2, start) ? literals + clause.last_found : nullptr;
}

/// The literal on `node` is false, or has lost the value that it watched.
inline ClauseDatabase::Visit ClauseDatabase::visit(Node node, Watch& current) {
  if (current.clause >= kBinary) return enforce_blocker(current) ? Visit::kKeepWatch : Visit::kWipeOut;
  Clause& clause = clauses_[current.clause];
  const std::span<Literal> literals(&literals_[clause.first], clause.size);
  meter_.add(params.work_clause);
  if (literals[0].node == node) std::swap(literals[0], literals[1]);
  current = blocked_by(current.clause, literals[0]);
  if (is_blocked(current)) return Visit::kKeepWatch;
  Word values = alive(literals[1]);
  if (values == 0) {
    Literal* const found = find_watch(clause);
    if (found == nullptr)
      return restrict_first_node(literals, kByClause + current.clause) ? Visit::kKeepWatch : Visit::kWipeOut;
    std::swap(literals[1], *found);
    values = alive(literals[1]);
  } else if (values == domains_.word(node) && literals[1].word == node) {
    return Visit::kKeepWatch;  // it stays true for as long as the watched value stays away
  }
  watch(current.clause, literals[1], lowest(values), literals[0]);
  return Visit::kMovedWatch;
}

inline bool ClauseDatabase::visit_watchers(Node node, WatchList& watchers) {
  meter_.add(params.work_watch * (watchers.size() + 1));
  Watch* kept = watchers.data();
  const Watch* next = kept;
  const Watch* const end = next + watchers.size();
  Visit outcome = Visit::kKeepWatch;
  while (next != end && outcome != Visit::kWipeOut) {
    *kept = *next++;
    outcome = is_blocked(*kept) ? Visit::kKeepWatch : visit(node, *kept);
    kept += outcome == Visit::kMovedWatch ? 0 : 1;
  }
  watchers.erase(watchers.begin() + (kept - watchers.data()), watchers.begin() + (next - watchers.data()));
  return outcome != Visit::kWipeOut;
}

bool ClauseDatabase::propagate() {
  if (clauses_.empty()) watches_.skip_new_events();
  return watches_.visit_new_events(
      [&](Node node, WatchList& watchers) { return visit_watchers(node, watchers); });
}

void ClauseDatabase::reduce_if_full() {
  const bool is_too_long = literal_count() > params.deletion_max_literals;
  if (count() <= limit_ + protected_ && !is_too_long) return;
  std::vector<uint32_t> clauses = deletable();
  const bool spares_tiers = !is_too_long && protected_ <= params.deletion_max_protected;
  protected_ = std::erase_if(clauses, [&](uint32_t number) {
    Clause& clause = clauses_[number];
    const bool is_in_use = clause.idle_rounds++ < params.deletion_tier2_rounds;
    return spares_tiers && clause.lbd != kNogood &&
           (clause.lbd <= params.deletion_glue_lbd || (clause.lbd <= params.deletion_tier2_lbd && is_in_use));
  });
  std::ranges::sort(clauses, {}, [&](uint32_t number) { return clauses_[number].last_use; });
  delete_clauses(std::span(clauses).first(clauses.size() / 2));
  if (!spares_tiers) protected_ = count() - std::min(count(), limit_ / 2);
  limit_ = std::max(std::min(limit_ + growth_, params.deletion_max_clauses), count() - protected_ + growth_);
}

void ClauseDatabase::delete_learned() {
  std::vector<uint32_t> clauses = deletable();
  std::erase_if(clauses, [&](uint32_t clause) { return clauses_[clause].lbd <= params.deletion_glue_lbd; });
  delete_clauses(clauses);
  protected_ = std::min(protected_, count());
}

std::vector<Reason> ClauseDatabase::learned_up_to(uint32_t max_lbd) const {
  std::vector<Reason> found;
  for (uint32_t clause = permanent_; clause < clauses_.size(); ++clause) {
    if (clauses_[clause].size > 0 && clauses_[clause].lbd <= max_lbd) found.push_back(kByClause + clause);
  }
  return found;
}

/// Pinned clauses are on bounds alone.
bool ClauseDatabase::holds_at_root(uint32_t clause) const {
  return std::ranges::any_of(literals(kByClause + clause), [&](const Literal& literal) {
    return -domains_.lower_before(other_bound(literal.node), domains_.end_of_level(0)) <
           as_bound(literal.values);
  });
}

std::vector<uint32_t> ClauseDatabase::deletable() const {
  std::vector<bool> is_reason(clauses_.size());
  for (uint32_t index = domains_.end_of_level(0); index < domains_.event_count(); ++index) {
    const Reason reason = domains_.event(index).reason;
    if (reason >= kByClause && reason != kDecided) is_reason[reason - kByClause] = true;
  }
  std::vector<uint32_t> candidates;
  for (uint32_t clause = permanent_; clause < clauses_.size(); ++clause) {
    if (clauses_[clause].size == 0 || is_reason[clause]) continue;
    if (clauses_[clause].lbd != kPinned || holds_at_root(clause)) candidates.push_back(clause);
  }
  return candidates;
}

/// In place, since a copy would double the memory of a full database.
void ClauseDatabase::compact_literals() {
  std::vector<Clause*> learned;
  for (Clause& clause : std::span(clauses_).subspan(permanent_)) {
    if (clause.size > 0) learned.push_back(&clause);
  }
  std::ranges::sort(learned, {}, &Clause::first);
  auto end = static_cast<uint32_t>(permanent_literals());
  for (Clause* const clause : learned) {
    if (clause->first > end) std::copy_n(&literals_[clause->first], clause->size, &literals_[end]);
    clause->first = std::exchange(end, end + clause->size);
  }
  literals_.resize(end);
}

void ClauseDatabase::delete_clauses(std::span<const uint32_t> clauses) {
  meter_.add(params.work_clause * count() + params.work_scan * literal_count());
  std::vector<Node> watched;
  for (const uint32_t clause : clauses) {
    for (const Literal& literal : literals(kByClause + clause).first(std::min(clauses_[clause].size, 2U)))
      watched.push_back(literal.node);
    clauses_[clause].size = 0;
    free_slots_.push_back(clause);
  }
  compact_literals();

  const auto is_deleted = [&](const Watch& watch) {
    const uint32_t clause = watch.clause & ~kBinary;
    return clause >= permanent_ && clauses_[clause].size == 0;
  };
  std::ranges::sort(watched);
  watched.erase(std::unique(watched.begin(), watched.end()), watched.end());
  for (const Node node : watched) watches_.remove_watches(node, is_deleted);
}

}  // namespace becc::rt
