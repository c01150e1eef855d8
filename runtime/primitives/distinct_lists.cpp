// All different, on lists of one length with enumerated items. Domain consistent on each pair of lists x and
// y:
//
//     x[i] = y[i] for each i != k, and x[k] = v  =>  y[k] != v
//
// Forward checking (Haralick and Elliott, 1980).
#include <algorithm>

#include "runtime/primitives/kinds.hpp"

namespace becc::rt {
namespace {

class DistinctLists final : public Primitive {
 public:
  explicit DistinctLists(const Arguments& arguments)
      : views_(arguments.views),
        items_(arguments.operands),
        length_(static_cast<uint32_t>(arguments.parameters[0])) {
    for (uint32_t item = 0; item < items_.size(); ++item)
      arguments.queue.wake_on_fixed(views_[items_[item]].node, item - item % length_);
  }

  bool propagate(PropagationContext& context) override {
    for (; unseen_ < items_.size(); unseen_ += length_) {
      if (!keep_from_the_others(context, unseen_)) return false;
    }
    return context.read_notifications(
        [&](PropagationQueue::Notification fixed) { return keep_from_the_others(context, fixed.tag); });
  }

  void explain(Explanation& why) const override {
    for (const auto start :
         {static_cast<uint32_t>(why.reason.first), static_cast<uint32_t>(why.reason.second)}) {
      for (uint32_t item = start; item < start + length_; ++item) {
        if (item != why.reason.code) why.add_bounds(items_[item]);
      }
    }
  }

 private:
  /// A list goes by its first item.
  bool keep_from_the_others(PropagationContext& context, uint32_t list) const {
    context.charge(length_ / 4);
    const auto is_open = [&](ViewId item) { return !context.is_fixed(item); };
    if (std::ranges::count_if(items_.subspan(list, length_), is_open) > 1) return true;
    context.charge(items_.size() / length_);
    for (uint32_t other = 0; other < items_.size(); other += length_) {
      if (other != list && !keep_apart(context, list, other)) return false;
    }
    return true;
  }

  bool keep_apart(PropagationContext& context, uint32_t first, uint32_t second) const {
    uint32_t open = kNone;
    int64_t taken = 0;
    for (uint32_t place = 0; place < length_; ++place) {
      const ViewId x = items_[first + place];
      const ViewId y = items_[second + place];
      if (context.upper(x) < context.lower(y) || context.upper(y) < context.lower(x)) return true;
      if (context.is_fixed(x) && context.is_fixed(y)) continue;
      if (open != kNone || context.is_fixed(x) == context.is_fixed(y)) return true;
      open = (context.is_fixed(x) ? second : first) + place;
      taken = context.lower(context.is_fixed(x) ? x : y);
    }
    if (open == kNone) return context.fail({kNone, first, second});
    const ViewDefinition& view = views_[items_[open]];
    const uint32_t index = view.map->index_of(taken);
    return index == kNone || context.remove(view.node, index, {open, first, second});
  }

  const Views& views_;
  std::span<const ViewId> items_;
  uint32_t length_;
  uint32_t unseen_ = 0;  // no event will announce the items that the file already fixes
};

}  // namespace

MadePrimitive make_distinct_lists(const Arguments& arguments) {
  return std::make_unique<DistinctLists>(arguments);
}

}  // namespace becc::rt
