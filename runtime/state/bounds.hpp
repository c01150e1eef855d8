// The current and past lower bound of every operand.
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
    Operand operand;
    uint32_t event;
    uint32_t previous;  // the operand's change before this one, or kNone
    uint32_t support;   // before it
    uint32_t streak;    // of changes of the operand since propagation was last at rest
  };

  Bounds(const Views& views, const Domains& domains);

  [[nodiscard]] const Views& views() const { return views_; }
  [[nodiscard]] int64_t lower(Operand operand) const { return lower_[operand]; }
  [[nodiscard]] int64_t upper(Operand operand) const { return -lower_[negated(operand)]; }
  [[nodiscard]] int64_t lower_at_root(Operand operand) const { return root_[operand]; }
  [[nodiscard]] int64_t lower_before(Operand operand, uint32_t event) const {
    int64_t bound = lower_[operand];
    for (uint32_t at = last_[operand]; at != kNone && changes_[at].event >= event; at = changes_[at].previous)
      bound = changes_[at].before;
    return bound;
  }
  /// The operand's last change, if that came since propagation was last at rest.
  [[nodiscard]] const Change* fresh_change(Operand operand) const {
    return last_[operand] != kNone && last_[operand] >= at_rest_ ? &changes_[last_[operand]] : nullptr;
  }
  void note_rest() { at_rest_ = changes_.size(); }

  /// Takes in the event, and calls `on_raise(operand, gain)` for each bound that has moved.
  template <class OnRaise>
  void read(uint32_t event, const OnRaise& on_raise);
  /// Follows a backtrack, and calls `on_undo(operand, gain)` for each change that it takes back.
  template <class OnUndo>
  void backtracked(const OnUndo& on_undo);

  /// Appends the values whose absence makes the atom true.
  void append_excluded(Atom atom, std::vector<ValueBits>& values) const;
  /// The weakest bound on the operand that makes that removal from its node.
  [[nodiscard]] int64_t bound_behind(Operand operand, const Removal& removal) const;

 private:
  /// The index that gives a mapped operand its lower bound.
  [[nodiscard]] uint32_t find_support(Operand operand) const;

  const Views& views_;
  const Domains& domains_;
  std::vector<int64_t> lower_;
  std::vector<int64_t> root_;
  std::vector<uint32_t> supports_;
  std::vector<uint32_t> last_;
  Trail<Change> changes_;
  size_t at_rest_ = 0;
};

template <class OnRaise>
void Bounds::read(uint32_t event, const OnRaise& on_raise) {
  const auto set = [&](Operand operand, int64_t bound) {
    const int64_t before = lower_[operand];
    if (bound == before) return;
    const Change* const fresh = fresh_change(operand);
    const Change change{
        before, operand, event, last_[operand], supports_[operand], fresh != nullptr ? fresh->streak + 1 : 1};
    last_[operand] = static_cast<uint32_t>(changes_.size());
    changes_.push_back(change);
    lower_[operand] = bound;
    if (domains_.level() == 0) root_[operand] = bound;
    on_raise(operand, bound - before);
  };
  const Node node = domains_.event(event).node;
  if (domains_.is_bound(node)) {
    for (const Operand operand : views_.on(node))
      set(operand, domains_.lower(node) + views_[operand].argument);
    return;
  }
  const Word* const words = domains_.words(node);
  for (const Operand operand : views_.on(node)) {
    if (test(words, supports_[operand])) continue;
    const uint32_t support = find_support(operand);
    set(operand, views_[operand].shape->values[support]);
    supports_[operand] = support;
  }
  const auto tests = views_.tests_on(node);
  if (tests.empty()) return;
  const auto set_tests_of = [&](uint32_t index, bool holds) {
    // Where every value is tested, its place is its index.
    auto found = index < tests.size() && tests[index].first == index
                     ? tests.begin() + index
                     : std::ranges::lower_bound(tests, std::pair(index, Operand{0}));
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
    on_undo(change.operand, lower_[change.operand] - change.before);
    lower_[change.operand] = change.before;
    supports_[change.operand] = change.support;
    last_[change.operand] = change.previous;
  }
  at_rest_ = std::min(at_rest_, changes_.size());
}

}  // namespace becc::rt
