// result = max(x[i]). Bounds consistent.
#include "runtime/primitives/kinds.hpp"

namespace becc::rt {
namespace {

class Maximum final : public Primitive {
 public:
  explicit Maximum(const Arguments& arguments)
      : result_(arguments.operands[0]), items_(arguments.operands.subspan(1)) {
    for (const Operand operand : arguments.operands) arguments.agenda.wake_on_bounds(operand);
    // On a wide range it lets the sums go first, since only they can refute a cycle.
    constexpr int64_t kWide = 1 << 20;
    const bool is_wide = arguments.views.most(result_) - arguments.views[result_].least > kWide;
    arguments.agenda.set_cost(is_wide || items_.size() > 3 ? Cost::kMedium : Cost::kLow);
  }

  bool propagate(Context& context) override {
    uint32_t highest = 0;
    int64_t ceiling = INT64_MIN;
    for (uint32_t index = 0; index < items_.size(); ++index) {
      if (!context.cap(items_[index], context.upper(result_), {kBelowResult})) return false;
      if (context.lower(items_[index]) > context.lower(items_[highest])) highest = index;
      ceiling = std::max(ceiling, context.upper(items_[index]));
    }
    if (!context.raise(result_, context.lower(items_[highest]), {kAboveItem, highest}) ||
        !context.cap(result_, ceiling, {kBelowAll}))
      return false;
    uint32_t candidate = kNone;
    for (uint32_t index = 0; index < items_.size(); ++index) {
      if (context.upper(items_[index]) >= context.lower(result_) && std::exchange(candidate, index) != kNone)
        return true;
    }
    return candidate == kNone ||
           context.raise(items_[candidate], context.lower(result_), {kOnlyCandidate, candidate});
  }

  void explain(Explanation& why) const override {
    const int64_t bound = why.needed.bound;
    const auto chosen = static_cast<size_t>(why.note.first);
    switch (why.note.rule) {
      case kBelowResult: return why.add_at_least(negated(result_), bound);
      case kAboveItem: return why.add_at_least(items_[chosen], bound);
      case kBelowAll:
        for (const Operand item : items_) why.add_at_least(negated(item), bound);
        return;
      default:
        int64_t floor = bound;
        for (size_t index = 0; index < items_.size(); ++index) {
          if (index != chosen) floor = std::max(floor, why.upper(items_[index]) + 1);
        }
        why.add_at_least(result_, floor);
        for (size_t index = 0; index < items_.size(); ++index) {
          if (index != chosen) why.add_at_most(items_[index], floor - 1);
        }
    }
  }

 private:
  enum Rule : uint32_t { kBelowResult, kAboveItem, kBelowAll, kOnlyCandidate };

  Operand result_;
  std::span<const Operand> items_;
};

}  // namespace

MadePrimitive make_maximum(const Arguments& arguments) { return std::make_unique<Maximum>(arguments); }

}  // namespace becc::rt
