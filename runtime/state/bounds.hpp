// The current and past lower bound of every view.
#pragma once

#include <algorithm>
#include <vector>

#include "runtime/file/views.hpp"
#include "runtime/state/causes.hpp"
#include "runtime/state/domains.hpp"

namespace becc::rt {

/// Follows the domains' events, so that a bound is one load whatever kind of variable lies behind it.
class Bounds {
 public:
  struct Change {
    int64_t before;
    ViewId view;
    uint32_t event;
    uint32_t previous;  // the view's change before this one, or kNone
    uint32_t support;   // before it
    uint32_t streak;    // of changes of the view since propagation was last at rest
  };

  Bounds(const Views& views, const Domains& domains);

  [[nodiscard]] const Views& views() const { return views_; }
  [[nodiscard]] int64_t lower(ViewId view) const { return lower_[view]; }
  [[nodiscard]] int64_t upper(ViewId view) const { return -lower_[negated(view)]; }
  [[nodiscard]] int64_t lower_at_root(ViewId view) const { return root_[view]; }
  [[nodiscard]] int64_t lower_before(ViewId view, uint32_t event) const {
    int64_t bound = lower_[view];
    for (uint32_t at = last_[view]; at != kNone && changes_[at].event >= event; at = changes_[at].previous)
      bound = changes_[at].before;
    return bound;
  }
  /// The view's last change, if that came since propagation was last at rest.
  [[nodiscard]] const Change* fresh_change(ViewId view) const {
    return last_[view] != kNone && last_[view] >= at_rest_ ? &changes_[last_[view]] : nullptr;
  }
  void note_rest() { at_rest_ = changes_.size(); }

  /// Takes in the event, and calls `on_lower_bound(view, gain)` for each bound that has moved.
  template <class OnLowerBound>
  void read(uint32_t event, const OnLowerBound& on_lower_bound);
  /// Follows a backtrack, and calls `on_undo(view, gain)` for each change that it takes back.
  template <class OnUndo>
  void backtracked(const OnUndo& on_undo);

  /// Appends the values whose absence makes the bound literal true.
  void append_excluded(BoundLiteral literal, std::vector<ValueBits>& values) const;
  /// The weakest bound on the view that makes that removal from its node.
  [[nodiscard]] int64_t bound_behind(ViewId view, const Removal& removal) const;

 private:
  /// The index that gives a mapped view its lower bound.
  [[nodiscard]] uint32_t find_support(ViewId view) const;

  const Views& views_;
  const Domains& domains_;
  std::vector<int64_t> lower_;
  std::vector<int64_t> root_;
  std::vector<uint32_t> supports_;
  std::vector<uint32_t> last_;
  Trail<Change> changes_;
  size_t at_rest_ = 0;
};

template <class OnLowerBound>
void Bounds::read(uint32_t event, const OnLowerBound& on_lower_bound) {
  const auto set = [&](ViewId view, int64_t bound) {
    const int64_t before = lower_[view];
    if (bound == before) return;
    const Change* const fresh = fresh_change(view);
    const Change change{
        before, view, event, last_[view], supports_[view], fresh != nullptr ? fresh->streak + 1 : 1};
    last_[view] = static_cast<uint32_t>(changes_.size());
    changes_.push_back(change);
    lower_[view] = bound;
    if (domains_.level() == 0) root_[view] = bound;
    on_lower_bound(view, bound - before);
  };
  const Node node = domains_.event(event).node;
  if (domains_.is_bound(node)) {
    for (const ViewId view : views_.on(node)) set(view, domains_.lower(node) + views_[view].argument);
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
void Bounds::backtracked(const OnUndo& on_undo) {
  for (; !changes_.empty() && changes_.back().event >= domains_.event_count(); changes_.pop_back()) {
    const Change& change = changes_.back();
    on_undo(change.view, lower_[change.view] - change.before);
    lower_[change.view] = change.before;
    supports_[change.view] = change.support;
    last_[change.view] = change.previous;
  }
  at_rest_ = std::min(at_rest_, changes_.size());
}

}  // namespace becc::rt
