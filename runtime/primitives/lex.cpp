// Lexicographic order: x <= y, or x < y. Bounds consistent. With k the first place where lower(x[k]) <
// upper(y[k]):
//
//     x[i] <= y[i] for each i <= k
//     lower(x) > upper(y) on the places after k, or they tie and the order is strict  =>  x[k] < y[k]
//
// Frisch, Hnich, Kiziltan, Miguel and Walsh, CP 2002.
#include "runtime/primitives/kinds.hpp"

namespace becc::rt {
namespace {

class Lex final : public Primitive {
 public:
  explicit Lex(const Arguments& arguments)
      : x_(arguments.operands.first(arguments.operands.size() / 2)),
        y_(arguments.operands.subspan(x_.size())),
        strict_(arguments.parameters[0] != 0) {
    for (const ViewId view : x_) arguments.queue.wake_on_lower(view);
    for (const ViewId view : y_) arguments.queue.wake_on_lower(negated(view));
    arguments.queue.set_priority(Priority::kMedium);
  }

  bool propagate(PropagationContext& context) override {
    context.charge(x_.size() / 2);
    const auto gap = [&](size_t at) { return Int128{context.upper(y_[at])} - context.lower(x_[at]); };
    size_t decisive = 0;  // the first later place where the lists need not tie
    for (uint32_t at = 0; at < x_.size(); ++at) {
      for (decisive = std::max<size_t>(decisive, at + 1); decisive < x_.size() && gap(decisive) == 0;)
        ++decisive;
      const int64_t margin = (decisive == x_.size() ? strict_ : gap(decisive) < 0) ? 1 : 0;
      const auto last = static_cast<int64_t>(margin == 1 ? decisive : at);
      if (!context.set_lower(y_[at], context.lower(x_[at]) + margin, {at, last, x_[at]}) ||
          !context.set_upper(x_[at], context.upper(y_[at]) - margin, {at, last, negated(y_[at])}))
        return false;
      if (gap(at) > 0) break;
    }
    return true;
  }

  void explain(Explanation& why) const override {
    const size_t own = why.reason.code;
    const auto last = static_cast<size_t>(why.reason.first);
    why.add_at_least(static_cast<ViewId>(why.reason.second), why.needed.bound - (last > own ? 1 : 0));
    for (size_t at = 0; at <= last && at < x_.size(); ++at) {
      if (at == own) continue;
      why.add_lower(negated(y_[at]));
      why.add_at_least(x_[at], why.upper(y_[at]) + (at == last ? 1 : 0));
    }
  }

 private:
  std::span<const ViewId> x_;
  std::span<const ViewId> y_;
  bool strict_;
};

}  // namespace

MadePrimitive make_lex(const Arguments& arguments) { return std::make_unique<Lex>(arguments); }

}  // namespace becc::rt
