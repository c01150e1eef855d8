// condition -> sum(coefficient[i] * x[i]) != total. Acts once at most one operand is free.
#include "runtime/primitives/kinds.hpp"

namespace becc::rt {
namespace {

class NotEqual final : public Primitive {
 public:
  explicit NotEqual(const Arguments& arguments)
      : operands_(arguments.operands), parameters_(arguments.parameters), condition_(arguments.condition) {
    for (const Operand operand : operands_) arguments.agenda.wake_on_bounds(operand);
    arguments.agenda.wake_on_lower(condition_.operand);
  }

  bool propagate(Context& context) override {
    if (context.holds(condition_.opposite())) return true;
    uint32_t free = kNone;
    int64_t rest = parameters_.back();
    for (uint32_t index = 0; index < operands_.size(); ++index) {
      if (context.is_fixed(operands_[index])) {
        rest -= parameters_[index] * context.lower(operands_[index]);
      } else if (std::exchange(free, index) != kNone) {
        return true;
      }
    }
    if (free == kNone) return rest != 0 || context.impose(condition_.opposite(), {kNone});
    if (!context.holds(condition_) || rest % parameters_[free] != 0) return true;
    return exclude(context, operands_[free], rest / parameters_[free], free);
  }

  void explain(Explanation& why) const override {
    const uint32_t free = why.note.rule;
    for (uint32_t index = 0; index < operands_.size(); ++index) {
      if (index != free) why.add_bounds(operands_[index]);
    }
    if (free == kNone) return;
    why.add(condition_);
    if (why.needed.operand != kNone) why.add_lower(why.needed.operand);
  }

 private:
  static bool exclude(Context& context, Operand operand, int64_t value, uint32_t rule) {
    const OperandSource& source = context.bounds().views()[operand];
    if (source.shape == nullptr) {
      if (value == context.lower(operand)) return context.raise(operand, value + 1, {rule});
      return value != context.upper(operand) || context.cap(operand, value - 1, {rule});
    }
    const Shape& shape = *source.shape;
    for (uint32_t rank = shape.rank_of(value); rank < shape.sorted.size() && shape.sorted[rank] == value;
         ++rank) {
      if (!context.remove(source.node, shape.order[rank], {rule})) return false;
    }
    return true;
  }

  std::span<const Operand> operands_;
  std::span<const int64_t> parameters_;
  Atom condition_;
};

}  // namespace

MadePrimitive make_not_equal(const Arguments& arguments) { return std::make_unique<NotEqual>(arguments); }

}  // namespace becc::rt
