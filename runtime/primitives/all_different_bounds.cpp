// All different, by value elimination, on bounds variables. They have no holes, so a bound steps over the
// taken values when it reaches them. edge_finding.cpp prunes more.
//
//     x[j] >= a, and other items are fixed to each of a, a + 1, ..., b  =>  x[j] > b
//
// and the same downwards. It is explained as the Hall interval [a, b] (Puget, AAAI 1998).
#include <unordered_map>

#include "runtime/primitives/kinds.hpp"

namespace becc::rt {
namespace {

class AllDifferentBounds final : public Primitive {
 public:
  explicit AllDifferentBounds(const Arguments& arguments)
      : items_(arguments.operands), last_taken_(items_.size()) {
    for (uint32_t item = 0; item < items_.size(); ++item)
      arguments.queue.notify_on_bounds(items_[item], item);
    arguments.queue.set_priority(Priority::kMedium);
  }

  bool propagate(PropagationContext& context) override {
    for (; unseen_ < items_.size(); ++unseen_) {
      if (!update(context, unseen_)) return false;
    }
    return context.read_notifications(
        [&](PropagationQueue::Notification changed) { return update(context, changed.tag); });
  }

  void explain(Explanation& why) const override {
    const ViewId sign = why.reason.code % 2;
    const int64_t first = why.reason.first;
    why.add_at_least(items_[why.reason.code / 2] ^ sign, first);
    for (int64_t value = first; value < why.needed.bound; ++value) {
      const ViewId taker = items_[takers_.at(sign == 0 ? value : -value)] ^ sign;
      why.add_at_least(taker, first);
      why.add_at_most(taker, why.needed.bound - 1);
    }
  }

 private:
  /// The item that is fixed to that value and has been noted so, or kNone.
  [[nodiscard]] uint32_t taker_of(const PropagationContext& context, int64_t value) const {
    const auto found = takers_.find(value);
    if (found == takers_.end()) return kNone;
    const ViewId taker = items_[found->second];
    return context.lower(taker) == value && context.upper(taker) == value ? found->second : kNone;
  }

  bool step_over(PropagationContext& context, uint32_t item, ViewId sign) const {
    const ViewId view = items_[item] ^ sign;
    const int64_t first = context.lower(view);
    int64_t free = first;
    for (; free <= context.upper(view); ++free) {
      context.charge(2);
      const uint32_t taker = taker_of(context, sign == 0 ? free : -free);
      if (taker == kNone || taker == item) break;
    }
    return context.set_lower(view, free, {2 * item + sign, first});
  }

  bool update(PropagationContext& context, uint32_t item) {
    const ViewId view = items_[item];
    const bool was_fixed = context.is_fixed(view);
    if (!step_over(context, item, 0) || !step_over(context, item, 1)) return false;
    // If those steps fixed it, they have sent another notification.
    if (!was_fixed) return true;
    const int64_t value = context.lower(view);
    take(item, value);
    context.charge(items_.size() / 2);
    for (uint32_t other = 0; other < items_.size(); ++other) {
      for (const ViewId sign : {0U, 1U}) {
        if (context.lower(items_[other] ^ sign) == (sign == 0 ? value : -value) && other != item &&
            !step_over(context, other, sign))
          return false;
      }
    }
    return true;
  }

  void take(uint32_t item, int64_t value) {
    const auto old = takers_.find(std::exchange(last_taken_[item], value));
    if (old != takers_.end() && old->second == item) takers_.erase(old);
    takers_[value] = item;
  }

  std::span<const ViewId> items_;
  /// Never restored: an entry counts only while its item is fixed to its value. Each item has at most one.
  std::unordered_map<int64_t, uint32_t> takers_;
  std::vector<int64_t> last_taken_;  // per item
  uint32_t unseen_ = 0;              // no event will announce the items that the file already fixes
};

}  // namespace

MadePrimitive make_all_different_bounds(const Arguments& arguments) {
  return std::make_unique<AllDifferentBounds>(arguments);
}

}  // namespace becc::rt
