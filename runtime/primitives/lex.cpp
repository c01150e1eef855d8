// x is lexicographically below y, or at most y. Bounds consistent.
#include "runtime/primitives/kinds.hpp"

namespace becc::rt {
namespace {

class Lex final : public Primitive {
 public:
  explicit Lex(const Arguments& arguments)
      : x_(arguments.operands.first(arguments.operands.size() / 2)),
        y_(arguments.operands.subspan(x_.size())),
        strict_(arguments.parameters[0] != 0) {
    for (const Operand operand : x_) arguments.agenda.wake_on_lower(operand);
    for (const Operand operand : y_) arguments.agenda.wake_on_lower(negated(operand));
    arguments.agenda.set_cost(Cost::kMedium);
  }

  bool propagate(Context& context) override {
    const auto gap = [&](size_t at) { return Wide{context.upper(y_[at])} - context.lower(x_[at]); };
    size_t decisive = 0;  // the first later place where the lists need not tie
    for (uint32_t at = 0; at < x_.size(); ++at) {
      for (decisive = std::max<size_t>(decisive, at + 1); decisive < x_.size() && gap(decisive) == 0;)
        ++decisive;
      const int64_t margin = (decisive == x_.size() ? strict_ : gap(decisive) < 0) ? 1 : 0;
      const auto last = static_cast<int64_t>(margin == 1 ? decisive : at);
      if (!context.raise(y_[at], context.lower(x_[at]) + margin, {at, last, x_[at]}) ||
          !context.cap(x_[at], context.upper(y_[at]) - margin, {at, last, negated(y_[at])}))
        return false;
      if (gap(at) > 0) break;
    }
    return true;
  }

  void explain(Explanation& why) const override {
    const size_t own = why.note.rule;
    const auto last = static_cast<size_t>(why.note.first);
    why.add_at_least(static_cast<Operand>(why.note.second), why.needed.bound - (last > own ? 1 : 0));
    for (size_t at = 0; at <= last && at < x_.size(); ++at) {
      if (at == own) continue;
      why.add_lower(negated(y_[at]));
      why.add_at_least(x_[at], why.upper(y_[at]) + (at == last ? 1 : 0));
    }
  }

 private:
  std::span<const Operand> x_;
  std::span<const Operand> y_;
  bool strict_;
};

}  // namespace

MadePrimitive make_lex(const Arguments& arguments) { return std::make_unique<Lex>(arguments); }

}  // namespace becc::rt
