// The linear disequality: condition -> sum(a[i] * x[i]) != b. It acts once at most one view is free.
//
//     rest = b - sum(a[i] * x[i]) over the fixed x[i]
//     all fixed, and rest = 0        =>  not condition
//     condition, and only x[j] free  =>  x[j] != rest / a[j]
//
// Forward checking (Haralick and Elliott, 1980).
#include "runtime/primitives/kinds.hpp"

namespace becc::rt {
namespace {

class LinearNotEqual final : public Primitive {
 public:
  explicit LinearNotEqual(const Arguments& arguments)
      : operands_(arguments.operands), parameters_(arguments.parameters), condition_(arguments.condition) {
    for (const ViewId view : operands_) arguments.queue.wake_on_bounds(view);
    arguments.queue.wake_on_lower(condition_.view);
  }

  bool propagate(PropagationContext& context) override {
    if (context.holds(condition_.opposite())) return true;
    uint32_t free = kNone;
    int64_t rest = parameters_.back();
    for (uint32_t index = 0; index < operands_.size(); ++index) {
      if (context.is_fixed(operands_[index])) {
        rest -= parameters_[index] * context.lower(operands_[index]);
      } else if (std::exchange(free, index) != kNone) {
        context.charge(index);
        return true;
      }
    }
    context.charge(operands_.size());
    if (free == kNone) return rest != 0 || context.enforce(condition_.opposite(), {kNone});
    if (!context.holds(condition_) || rest % parameters_[free] != 0) return true;
    return exclude(context, operands_[free], rest / parameters_[free], free);
  }

  void explain(Explanation& why) const override {
    const uint32_t free = why.reason.code;
    for (uint32_t index = 0; index < operands_.size(); ++index) {
      if (index != free) why.add_bounds(operands_[index]);
    }
    if (free == kNone) return;
    why.add(condition_);
    if (why.needed.view != kNone) why.add_lower(why.needed.view);
  }

 private:
  static bool exclude(PropagationContext& context, ViewId view, int64_t value, uint32_t code) {
    const ViewDefinition& source = context.bounds().views()[view];
    if (source.map == nullptr) {
      if (value == context.lower(view)) return context.set_lower(view, value + 1, {code});
      return value != context.upper(view) || context.set_upper(view, value - 1, {code});
    }
    const ValueMap& map = *source.map;
    for (uint32_t rank = map.rank_of(value); rank < map.sorted.size() && map.sorted[rank] == value; ++rank) {
      if (!context.remove(source.node, map.order[rank], {code})) return false;
    }
    return true;
  }

  std::span<const ViewId> operands_;
  std::span<const int64_t> parameters_;
  BoundLiteral condition_;
};

}  // namespace

MadePrimitive make_linear_not_equal(const Arguments& arguments) {
  return std::make_unique<LinearNotEqual>(arguments);
}

}  // namespace becc::rt
