// The difference constraint, or precedence: condition -> x + y <= b, where y is mostly a negated view. Bounds
// consistent. The precedence graph says when it must run.
//
//     lower(x) + lower(y) > b  =>  not condition
//     condition                =>  x <= b - lower(y), and likewise for y
//
// Feydy, Schutt and Stuckey, PPDP 2008.
#include "runtime/primitives/kinds.hpp"

namespace becc::rt {
namespace {

class Difference final : public Primitive {
 public:
  explicit Difference(const Arguments& arguments)
      : terms_{arguments.operands[0], arguments.operands[1]},
        limit_(arguments.parameters.back()),
        condition_(arguments.condition) {
    for (const size_t side : {size_t{0}, size_t{1}})
      arguments.queue.add_arc(terms_[side], negated(terms_[1 - side]), -limit_, condition_);
    arguments.queue.wake_on_lower(condition_.view);
  }

  bool propagate(PropagationContext& context) override {
    const auto [x, y] = terms_;
    if (context.lower(x) + context.lower(y) > limit_)
      return context.enforce(condition_.opposite(), {kViolated});
    return !context.holds(condition_) || (context.set_upper(x, limit_ - context.lower(y), {0}) &&
                                          context.set_upper(y, limit_ - context.lower(x), {1}));
  }

  void explain(Explanation& why) const override {
    if (why.reason.code != kViolated) {
      why.add(condition_);
      return why.add_at_least(terms_[1 - why.reason.code], limit_ + why.needed.bound);
    }
    // If one bound is enough with the other as at the root, it is the only cause.
    auto [kept, weakened] = terms_;
    if (why.lower_at_root(weakened) + why.lower(kept) > limit_) std::swap(kept, weakened);
    const int64_t bound =
        why.lower_at_root(kept) + why.lower(weakened) > limit_ ? why.lower_at_root(kept) : why.lower(kept);
    why.add_at_least(kept, bound);
    why.add_at_least(weakened, limit_ + 1 - bound);
  }

  void describe_push(const LazyReason& reason, Push& push) const override {
    if (reason.code == kViolated) return;
    push.conditions.push_back(condition_);
    push.drivers.push_back({terms_[1 - reason.code], -limit_});
  }

 private:
  static constexpr uint32_t kViolated = 2;  // otherwise the code is the term that was bounded

  std::array<ViewId, 2> terms_;
  int64_t limit_;
  BoundLiteral condition_;
};

}  // namespace

MadePrimitive make_difference(const Arguments& arguments) { return std::make_unique<Difference>(arguments); }

}  // namespace becc::rt
