// Product: r = x * y, none of them negative. Bounds consistent over the reals.
//
//     lower(x) * lower(y) <= r <= upper(x) * upper(y)
//     ceil(lower(r) / upper(y)) <= x <= floor(upper(r) / lower(y)), and likewise for y
//
// Apt and Zoeteweij, Constraints 2007.
#include "runtime/primitives/kinds.hpp"

namespace becc::rt {
namespace {

/// Saturates just past every value that an operand can have.
int64_t times(int64_t a, int64_t b) {
  return static_cast<int64_t>(std::min(Int128{a} * b, Int128{format::kMaxMagnitude} + 1));
}

int64_t divided_up(int64_t dividend, int64_t divisor) {
  return dividend <= 0 ? 0 : (dividend - 1) / divisor + 1;
}

class Product final : public Primitive {
 public:
  explicit Product(const Arguments& arguments)
      : result_(arguments.operands[0]), factors_{arguments.operands[1], arguments.operands[2]} {
    for (const ViewId view : arguments.operands) arguments.queue.wake_on_bounds(view);
  }

  bool propagate(PropagationContext& context) override {
    context.charge(2 * factors_.size());
    const auto [x, y] = factors_;
    if (!context.set_lower(result_, times(context.lower(x), context.lower(y)), {kResultLow}) ||
        !context.set_upper(result_, times(context.upper(x), context.upper(y)), {kResultHigh}))
      return false;
    for (const size_t side : {size_t{0}, size_t{1}}) {
      const ViewId own = factors_[side];
      const ViewId other = factors_[1 - side];
      if (context.upper(other) > 0 &&
          !context.set_lower(own, divided_up(context.lower(result_), context.upper(other)),
                             {kFactorLow, other}))
        return false;
      if (context.lower(other) > 0 &&
          !context.set_upper(own, context.upper(result_) / context.lower(other), {kFactorHigh, other}))
        return false;
    }
    return true;
  }

  /// Each keeps one bound as it was, and weakens the other as far as the needed bound allows.
  void explain(Explanation& why) const override {
    const int64_t bound = why.needed.bound;
    const auto other = static_cast<ViewId>(why.reason.first);
    auto [x, y] = factors_;
    switch (why.reason.code) {
      case kResultLow: why.add_lower(x); return why.add_at_least(y, divided_up(bound, why.lower(x)));
      case kResultHigh:
        if (why.upper(y) == 0) std::swap(x, y);
        why.add_lower(negated(x));
        if (why.upper(x) > 0) why.add_at_most(y, -bound / why.upper(x));
        return;
      case kFactorLow:
        why.add_lower(negated(other));
        return why.add_at_least(result_, times(bound - 1, why.upper(other)) + 1);
      default: why.add_lower(other); return why.add_at_most(result_, times(1 - bound, why.lower(other)) - 1);
    }
  }

  /// While the other factor is at least 1 the result is at least this one, and at most it while at most 1.
  void describe_push(const LazyReason& reason, Push& push) const override {
    const bool needs_one_at_least = reason.code == kResultLow || reason.code == kFactorHigh;
    const ViewId sign = reason.code == kResultHigh || reason.code == kFactorHigh ? 1 : 0;
    auto other = static_cast<ViewId>(reason.first);
    ViewId driver = result_;
    if (reason.code == kResultLow || reason.code == kResultHigh) {
      const size_t side = push.bounds.lower(factors_[0] ^ sign) == (sign == 0 ? 1 : -1) ? 0 : 1;
      std::tie(other, driver) = std::pair(factors_[side], factors_[1 - side]);
    }
    const BoundLiteral condition =
        needs_one_at_least ? BoundLiteral{other, 1} : BoundLiteral{negated(other), -1};
    if (push.bounds.lower(condition.view) < condition.bound) return;
    push.conditions.push_back(condition);
    push.drivers.push_back({driver ^ sign, 0});
  }

 private:
  enum Code : uint32_t { kResultLow, kResultHigh, kFactorLow, kFactorHigh };

  ViewId result_;
  std::array<ViewId, 2> factors_;
};

}  // namespace

MadePrimitive make_product(const Arguments& arguments) { return std::make_unique<Product>(arguments); }

}  // namespace becc::rt
