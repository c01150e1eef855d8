// The current and past lower bound of every view.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "runtime/file/views.hpp"
#include "runtime/state/causes.hpp"
#include "runtime/state/domains.hpp"

namespace becc::rt {

/// Follows the domains' events, so that a bound is one load whatever kind of variable lies behind it. The
/// events are the only trail of a bounds variable. The bounds of an enumerated domain would be slow to find
/// again, so those are saved here.
class Bounds {
 public:
  struct Move {
    uint32_t event = kNone;
    uint32_t streak = 0;  // of moves of the view since propagation was last at rest
  };

  Bounds(const Views& views, const Domains& domains);

  [[nodiscard]] const Views& views() const { return views_; }
  [[nodiscard]] int64_t lower(ViewId view) const { return lower_[view]; }
  [[nodiscard]] int64_t upper(ViewId view) const { return -lower_[negated(view)]; }
  [[nodiscard]] int64_t lower_at_root(ViewId view) const { return root_[view]; }
  [[nodiscard]] int64_t lower_before(ViewId view, uint32_t event) const {
    if (const ViewDefinition& source = views_[view]; source.kind == format::View::Kind::kBounds)
      return domains_.lower_before(source.node, event) + source.argument;
    int64_t bound = lower_[view];
    for (uint32_t at = last_[view]; at != kNone && changes_[at].event >= event; at = changes_[at].previous)
      bound = changes_[at].before;
    return bound;
  }
  /// The view's last move, if that came since propagation was last at rest.
  [[nodiscard]] const Move* recent_move(ViewId view) const {
    return moves_[view].event != kNone && moves_[view].event >= at_rest_ ? &moves_[view] : nullptr;
  }
  void note_rest() { at_rest_ = domains_.event_count(); }

  /// Takes in the event, and calls `on_lower_bound(view, gain)` for each bound that has moved.
  template <class OnLowerBound>
  void read(uint32_t event, const OnLowerBound& on_lower_bound);
  /// Right after a backtrack, having read `read_events` events: calls `on_undo(view, gain)` for each bound
  /// that falls.
  template <class OnUndo>
  void backtracked(uint32_t read_events, const OnUndo& on_undo);

  /// Appends the values whose absence makes the bound literal true.
  void append_excluded(BoundLiteral literal, std::vector<ValueBits>& values) const;
  /// The weakest bound on the view that makes that removal from its node.
  [[nodiscard]] int64_t bound_behind(ViewId view, const Removal& removal) const;

 private:
  /// Of a view of an enumerated domain.
  struct Change {
    int64_t before;
    ViewId view;
    uint32_t event;
    uint32_t previous;  // the view's change before this one, or kNone
    uint32_t support;   // before it
  };

  /// The index that gives a mapped view its lower bound.
  [[nodiscard]] uint32_t find_support(ViewId view) const;

  const Views& views_;
  const Domains& domains_;
  std::vector<int64_t> lower_;
  std::vector<int64_t> root_;
  std::vector<uint32_t> supports_;
  std::vector<uint32_t> last_;
  Trail<Change> changes_;
  std::vector<Move> moves_;
  uint32_t at_rest_ = 0;  // the number of events then
};

template <class OnLowerBound>
void Bounds::read(uint32_t event, const OnLowerBound& on_lower_bound) {
  const auto move = [&](ViewId view, int64_t bound) {
    const int64_t before = std::exchange(lower_[view], bound);
    if (bound == before) return;
    moves_[view] = {event, recent_move(view) != nullptr ? moves_[view].streak + 1 : 1};
    if (domains_.level() == 0) root_[view] = bound;
    on_lower_bound(view, bound - before);
  };
  const auto set = [&](ViewId view, int64_t bound) {
    if (bound == lower_[view]) return;
    changes_.push_back({lower_[view], view, event, last_[view], supports_[view]});
    last_[view] = static_cast<uint32_t>(changes_.size() - 1);
    move(view, bound);
  };
  const Node node = domains_.event(event).node;
  if (domains_.is_bound(node)) {
    for (const ViewId view : views_.on(node)) move(view, domains_.lower(node) + views_[view].argument);
    return;
  }
  const Word* const words = domains_.words(node);
  for (const ViewId view : views_.on(node)) {
    if (test(words, supports_[view])) continue;
    const uint32_t support = find_support(view);
    set(view, views_[view].map->values[support]);
    supports_[view] = support;
  }
  const auto tests = views_.tests_on(node);
  if (tests.empty()) return;
  const auto set_tests_of = [&](uint32_t index, bool holds) {
    // Where every value is tested, its place is its index.
    auto found = index < tests.size() && tests[index].first == index
                     ? tests.begin() + index
                     : std::ranges::lower_bound(tests, std::pair(index, ViewId{0}));
    if (found != tests.end() && found->first == index)
      set(holds ? found->second : negated(found->second), holds ? 1 : 0);
  };
  domains_.for_each_saved_word(domains_.event(event), [&](uint32_t index, Word before) {
    for_each_bit(before & ~words[index], index * kWordBits,
                 [&](uint32_t lost) { set_tests_of(lost, false); });
  });
  if (domains_.size(node) == 1) set_tests_of(domains_.first_value(node), true);
}

template <class OnUndo>
void Bounds::backtracked(uint32_t read_events, const OnUndo& on_undo) {
  const auto undo = [&](ViewId view, int64_t bound) {
    if (bound >= lower_[view]) return;
    on_undo(view, std::exchange(lower_[view], bound) - bound);
    moves_[view] = {};
  };
  for (uint32_t event = domains_.event_count(); event < read_events; ++event) {
    const Node node = domains_.event(event).node;
    if (!domains_.is_bound(node)) continue;
    for (const ViewId view : views_.on(node)) undo(view, domains_.lower(node) + views_[view].argument);
  }
  for (; !changes_.empty() && changes_.back().event >= domains_.event_count(); changes_.pop_back()) {
    const Change& change = changes_.back();
    undo(change.view, change.before);
    supports_[change.view] = change.support;
    last_[change.view] = change.previous;
  }
  at_rest_ = std::min(at_rest_, domains_.event_count());
}

}  // namespace becc::rt
