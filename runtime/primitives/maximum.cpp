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

class Maximum final : public Primitive {
 public:
  explicit Maximum(const Arguments& arguments)
      : result_(arguments.operands[0]), items_(arguments.operands.subspan(1)) {
    for (const ViewId view : arguments.operands) arguments.queue.wake_on_bounds(view);
    // On a wide domain it lets the sums go first, since only they can refute a cycle.
    const bool is_wide =
        arguments.views.max(result_) - arguments.views[result_].min > params.maximum_late_width;
    arguments.queue.set_priority(is_wide || items_.size() > 3 ? Priority::kMedium : Priority::kCheap);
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
        int64_t threshold = bound;
        for (size_t index = 0; index < items_.size(); ++index) {
          if (index != chosen) threshold = std::max(threshold, why.upper(items_[index]) + 1);
        }
        why.add_at_least(result_, threshold);
        for (size_t index = 0; index < items_.size(); ++index) {
          if (index != chosen) why.add_at_most(items_[index], threshold - 1);
        }
    }
  }

 private:
  enum Code : uint32_t { kBelowResult, kAboveItem, kBelowAll, kOnlyCandidate };

  ViewId result_;
  std::span<const ViewId> items_;
};

}  // namespace

MadePrimitive make_maximum(const Arguments& arguments) { return std::make_unique<Maximum>(arguments); }

}  // namespace becc::rt
