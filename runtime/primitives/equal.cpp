// Equality: condition -> x = y, over injective views of enumerated domains. Domain consistent.
//
//     condition, and v not in D(y)  =>  x != v, and likewise for y
//     D(x) and D(y) disjoint        =>  not condition
//
// Half reified as in Feydy, Somogyi and Stuckey, CP 2011.
#include "runtime/primitives/kinds.hpp"
#include "runtime/primitives/pairing.hpp"

namespace becc::rt {
namespace {

class Equal final : public Primitive {
 public:
  explicit Equal(const Arguments& arguments)
      : sides_{Pairing(arguments.views[arguments.operands[0]], arguments.views[arguments.operands[1]]),
               Pairing(arguments.views[arguments.operands[1]], arguments.views[arguments.operands[0]])},
        condition_(arguments.condition) {
    for (const Pairing& side : sides_) arguments.queue.wake_on_values(side.own_node());
    arguments.queue.wake_on_lower(condition_.view);
  }

  bool propagate(PropagationContext& context) override {
    if (context.holds(condition_)) return sides_[0].filter(context, {0}) && sides_[1].filter(context, {1});
    if (context.holds(condition_.opposite())) return true;
    const Domains& domains = context.domains();
    const uint32_t smaller = domains.size(sides_[0].own_node()) <= domains.size(sides_[1].own_node()) ? 0 : 1;
    return sides_[smaller].meets(domains) || context.enforce(condition_.opposite(), {smaller});
  }

  void explain(Explanation& why) const override {
    const Pairing& side = sides_[why.reason.code];
    if (why.needed.view != kNone) return side.add_disjoint(why);
    why.add(condition_);
    for (const Removal& removal : why.removals) side.add_partners(why, removal.index, removal.values);
  }

 private:
  std::array<Pairing, 2> sides_;
  BoundLiteral condition_;
};

}  // namespace

MadePrimitive make_equal(const Arguments& arguments) { return std::make_unique<Equal>(arguments); }

}  // namespace becc::rt
