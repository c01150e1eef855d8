// Maximum: r = max(x[i]). Bounds consistent.
//
//     max(lower(x[i])) <= r <= max(upper(x[i]))
//     x[i] <= upper(r)
//     upper(x[i]) < lower(r) for all i but j  =>  x[j] >= lower(r)
//
// Beldiceanu, CP 2001.
#include "runtime/parameters/parameters.hpp"
#include "runtime/primitives/kinds.hpp"

namespace becc::rt {
namespace {

class Maximum : public Primitive {
 public:
  explicit Maximum(const Arguments& arguments) : Maximum(arguments.operands) {
    for (const ViewId view : arguments.operands) arguments.queue.wake_on_bounds(view);
    arguments.queue.set_priority(items_.size() > 3 ? Priority::kMedium : Priority::kCheap);
  }

  bool propagate(PropagationContext& context) override {
    context.charge(2 * items_.size());
    uint32_t highest = 0;
    int64_t highest_upper = INT64_MIN;
    for (uint32_t index = 0; index < items_.size(); ++index) {
      if (!context.set_upper(items_[index], context.upper(result_), {kBelowResult})) return false;
      if (context.lower(items_[index]) > context.lower(items_[highest])) highest = index;
      highest_upper = std::max(highest_upper, context.upper(items_[index]));
    }
    if (!context.set_lower(result_, context.lower(items_[highest]), {kAboveItem, highest}) ||
        !context.set_upper(result_, highest_upper, {kBelowAll}))
      return false;
    uint32_t candidate = kNone;
    for (uint32_t index = 0; index < items_.size(); ++index) {
      if (context.upper(items_[index]) >= context.lower(result_) && std::exchange(candidate, index) != kNone)
        return true;
    }
    return candidate == kNone ||
           context.set_lower(items_[candidate], context.lower(result_), {kOnlyCandidate, candidate});
  }

  void explain(Explanation& why) const override {
    const int64_t bound = why.needed.bound;
    const auto chosen = static_cast<size_t>(why.reason.first);
    switch (why.reason.code) {
      case kBelowResult: return why.add_at_least(negated(result_), bound);
      case kAboveItem: return why.add_at_least(items_[chosen], bound);
      case kBelowAll:
        for (const ViewId item : items_) why.add_at_least(negated(item), bound);
        return;
      default:
        const int64_t threshold = std::max(bound, above_the_others(why, chosen));
        why.add_at_least(result_, threshold);
        for (size_t index = 0; index < items_.size(); ++index) {
          if (index != chosen) why.add_at_most(items_[index], threshold - 1);
        }
    }
  }

  void describe_push(const LazyReason& reason, Push& push) const override {
    const auto chosen = static_cast<size_t>(reason.first);
    switch (reason.code) {
      case kBelowResult: return push.drivers.push_back({negated(result_), 0});
      case kAboveItem: return push.drivers.push_back({items_[chosen], 0});
      case kBelowAll:
        for (const ViewId item : items_) push.drivers.push_back({negated(item), 0});
        return;
      default:
        const int64_t threshold = above_the_others(push.bounds, chosen);
        push.conditions.push_back({result_, threshold});
        for (size_t index = 0; index < items_.size(); ++index) {
          if (index != chosen) push.conditions.push_back(BoundLiteral{items_[index], threshold}.opposite());
        }
        push.drivers.push_back({result_, 0});
    }
  }

 protected:
  enum Code : uint32_t { kBelowResult, kAboveItem, kBelowAll, kOnlyCandidate };

  explicit Maximum(std::span<const ViewId> operands) : result_(operands[0]), items_(operands.subspan(1)) {}
  [[nodiscard]] ViewId result() const { return result_; }
  [[nodiscard]] std::span<const ViewId> items() const { return items_; }

 private:
  template <class State>
  [[nodiscard]] int64_t above_the_others(const State& state, size_t chosen) const {
    int64_t least = INT64_MIN;
    for (size_t index = 0; index < items_.size(); ++index) {
      if (index != chosen) least = std::max(least, state.upper(items_[index]) + 1);
    }
    return least;
  }

  ViewId result_;
  std::span<const ViewId> items_;
};

/// It scans all items only when the result changes, or when one of its two watched items has no successor.
class IncrementalMaximum final : public Maximum {
 public:
  explicit IncrementalMaximum(const Arguments& arguments) : Maximum(arguments.operands) {
    for (uint32_t index = 0; index < items().size(); ++index)
      arguments.queue.notify_on_bounds(items()[index], index);
    arguments.queue.notify_on_bounds(result(), static_cast<uint32_t>(items().size()));
    arguments.queue.set_priority(Priority::kMedium);
  }

  bool propagate(PropagationContext& context) override {
    const bool consistent = context.read_notifications([&](PropagationQueue::Notification changed) {
      needs_scan_ |= changed.tag == items().size();
      return needs_scan_ ||
             context.set_lower(result(), context.lower(items()[changed.tag]), {kAboveItem, changed.tag});
    });
    if (!consistent) return false;
    if (!needs_scan_ && watch(context, highest_, context.upper(result()), kNone) &&
        (context.lower(items()[highest_]) >= context.lower(result()) ||
         watch(context, rival_, context.lower(result()), highest_)))
      return true;
    const bool scanned = Maximum::propagate(context);
    needs_scan_ = false;
    return scanned;
  }

 private:
  /// Moves the watch on to an item, other than `taken`, that can reach the bound. False if there is none.
  bool watch(PropagationContext& context, uint32_t& watched, int64_t bound, uint32_t taken) const {
    for (size_t left = items().size(); left > 0; --left) {
      if (watched != taken && context.upper(items()[watched]) >= bound) return true;
      watched = watched + 1 == items().size() ? 0 : watched + 1;
      context.charge(1);
    }
    return false;
  }

  bool needs_scan_ = true;
  uint32_t highest_ = 0;  // reaches the result's upper bound
  uint32_t rival_ = 0;    // another, which reaches its lower bound
};

}  // namespace

MadePrimitive make_maximum(const Arguments& arguments) {
  if (arguments.operands.size() > params.incremental_min_items)
    return std::make_unique<IncrementalMaximum>(arguments);
  return std::make_unique<Maximum>(arguments);
}

}  // namespace becc::rt
