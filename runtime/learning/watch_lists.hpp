// Watch lists: which clauses an event may have made unit.
#pragma once

#include <algorithm>
#include <array>
#include <functional>
#include <memory>
#include <utility>
#include <vector>

#include "runtime/learning/literal.hpp"
#include "runtime/state/causes.hpp"
#include "runtime/state/domains.hpp"
#include "runtime/state/work_meter.hpp"

namespace becc::rt {

/// A clause, with another of its literals as a blocker.
struct Watch {
  Word blocker_outside;  // the clause is satisfied if word `blocker_word` has none of these values
  uint32_t blocker_word;
  uint32_t clause;
};
using WatchList = std::vector<Watch>;

/// A watch is *exact* if it is visited only when its literal turns false. That holds for all bounds, and for
/// x = v, x != v, x <= v and x >= v on a one-word node. Any other literal watches one of its values.
class WatchLists {
 public:
  WatchLists(const Domains& domains, uint32_t variable_nodes, WorkMeter& meter);

  /// The list for that literal, and whether it is exact. If not, it is that of `value`, within the word.
  std::pair<WatchList&, bool> list_for(const Literal& literal, uint32_t value) {
    if (domains_.is_bound(literal.node)) return {list_at(literal.node, as_bound(literal.values)), true};
    NodeLists& own = nodes_[literal.node];
    if (!own.lists) allocate(literal.node);
    if (literal.word != literal.node) {
      ever_watched_[literal.word] |= bit(value);
      return {own.lists[(literal.word - domains_.first_word(literal.node)) * kWordBits + value], false};
    }
    // A Boolean needs no look at the literal's shape.
    const Trigger trigger =
        own.size == 2 ? Trigger{kRemoved, value, literal.values == bit(value)}
                      : trigger_of(literal.values & own.at_root, own.at_root & ~literal.values, value);
    own.in_use[trigger.kind] |= bit(trigger.value);
    return {own.lists[trigger.kind * own.size + trigger.value], trigger.is_exact};
  }

  /// Calls `visit(node, list)` for the lists that the new events concern, until it returns false.
  template <class Visit>
  bool visit_new_events(const Visit& visit);
  void skip_new_events() { next_event_ = domains_.event_count(); }
  [[nodiscard]] bool is_up_to_date() const { return next_event_ == domains_.event_count(); }
  void backtracked() {
    next_event_ = std::min(next_event_, domains_.event_count());
    first_serial_ = end_serial_;
  }

  void remove_watches(Node node, const std::function<bool(const Watch&)>& is_deleted);

 private:
  enum Kind : uint32_t { kRemoved, kAssigned, kAllAbove, kAllBelow, kKinds };
  /// The value is removed, or is the only one left, or all that are left lie above or below it.
  struct Trigger {
    Kind kind;
    uint32_t value;
    bool is_exact;
  };
  struct Threshold {
    int64_t bound;
    WatchList watches;
  };
  struct NodeLists {
    std::array<Word, kKinds> in_use{};   // of a one-word node: the values whose lists may have watches
    Word at_root = 0;                    // includes its domain at the root
    uint64_t visited_until = 0;          // the serial number of the first event that no visit has covered
    std::unique_ptr<WatchList[]> lists;  // per kind and value; a multiword node has only the first kind
    uint32_t size = 0;                   // of its domain, or 1 for a bound; 0 until it is watched
  };

  static Trigger trigger_of(Word allowed, Word excluded, uint32_t value) {
    if (allowed == 0 || excluded == 0) return {kRemoved, value, false};
    if (count(allowed) == 1) return {kRemoved, lowest(allowed), true};
    if (count(excluded) == 1) return {kAssigned, lowest(excluded), true};
    if (highest(allowed) < lowest(excluded)) return {kAllAbove, highest(allowed), true};
    if (lowest(allowed) > highest(excluded)) return {kAllBelow, lowest(allowed), true};
    return {kRemoved, value, false};
  }
  void allocate(Node node);
  WatchList& list_at(Node bound, int64_t threshold);
  [[nodiscard]] std::vector<Threshold>& thresholds_of(Node bound) {
    return thresholds_[bound - first_bound_];
  }

  template <class Visit>
  bool visit_bound(const Event& event, const Visit& visit);
  template <class Visit>
  bool visit_one_word(const Event& event, const Visit& visit);
  template <class Visit>
  bool visit_multiword(Node node, const Visit& visit);

  const Domains& domains_;
  WorkMeter& meter_;
  std::vector<NodeLists> nodes_;
  Node first_bound_;
  std::vector<std::vector<Threshold>> thresholds_;  // per bound, ascending
  std::vector<Word> ever_watched_;                  // values of multiword nodes, laid out as the domains are
  ScratchSet lost_;
  uint32_t next_event_ = 0;
  // An event's serial number is its index plus the first, which a backtrack moves past all that were used.
  uint64_t first_serial_ = 0;
  uint64_t end_serial_ = 0;
};

template <class Visit>
bool WatchLists::visit_new_events(const Visit& visit) {
  bool consistent = true;
  for (; consistent && next_event_ < domains_.event_count(); ++next_event_) {
    const Event event = domains_.event(next_event_);
    if (event.node >= nodes_.size()) continue;
    meter_.charge(params.work_scan);
    NodeLists& own = nodes_[event.node];
    // A visit reads the domain as it is now, and so covers the node's later events too.
    if (own.size == 0 || first_serial_ + next_event_ < own.visited_until) continue;
    own.visited_until = end_serial_ = first_serial_ + domains_.event_count();
    consistent = !own.lists                ? visit_bound(event, visit)
                 : event.saved_blocks == 0 ? visit_one_word(event, visit)
                                           : visit_multiword(event.node, visit);
  }
  return consistent;
}

template <class Visit>
bool WatchLists::visit_bound(const Event& event, const Visit& visit) {
  std::vector<Threshold>& all = thresholds_of(event.node);
  const int64_t lower = domains_.lower(event.node);
  for (auto next = std::ranges::upper_bound(all, as_bound(event.before), {}, &Threshold::bound);
       next != all.end() && next->bound <= lower; ++next) {
    if (!visit(event.node, next->watches)) return false;
  }
  return true;
}

template <class Visit>
bool WatchLists::visit_one_word(const Event& event, const Visit& visit) {
  NodeLists& own = nodes_[event.node];
  const Word now = domains_.word(event.node);
  if (own.size == 2) return visit(event.node, own.lists[lowest(event.before & ~now)]);
  if (domains_.level() == 0) own.at_root = now;
  const auto visit_lists = [&](Kind kind, Word values) {
    for (values &= own.in_use[kind]; values != 0; values &= values - 1) {
      if (!visit(event.node, own.lists[kind * own.size + lowest(values)])) return false;
    }
    return true;
  };
  if (!visit_lists(kRemoved, event.before & ~now)) return false;
  const auto below = [](Word values) { return bit(lowest(values)) - 1; };
  const auto above = [](Word values) { return ~Word{1} << highest(values); };
  return visit_lists(kAssigned, count(now) == 1 ? now : 0) &&
         visit_lists(kAllAbove, below(now) & ~below(event.before)) &&
         visit_lists(kAllBelow, above(now) & ~above(event.before));
}

template <class Visit>
bool WatchLists::visit_multiword(Node node, const Visit& visit) {
  bool consistent = true;
  domains_.collect_lost(node, next_event_, lost_);
  lost_.drain_words([&](uint32_t index, Word lost) {
    for (lost &= ever_watched_[domains_.first_word(node) + index]; consistent && lost != 0; lost &= lost - 1)
      consistent = visit(node, nodes_[node].lists[index * kWordBits + lowest(lost)]);
  });
  return consistent;
}

}  // namespace becc::rt
