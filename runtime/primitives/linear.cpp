// The linear propagator: condition -> sum(a[i] * x[i]) <= b, with each a[i] > 0. Bounds consistent.
//
//     slack = b - sum(a[i] * lower(x[i]))
//     slack < 0  =>  not condition
//     condition  =>  x[j] <= lower(x[j]) + floor(slack / a[j])
//
// Harvey and Schimpf, TRICS 2002; half reified as in Feydy, Somogyi and Stuckey, CP 2011.
#include <algorithm>

#include "runtime/primitives/kinds.hpp"

namespace becc::rt {
namespace {

class LinearLessEqual final : public Primitive {
 public:
  explicit LinearLessEqual(const Arguments& arguments)
      : limit_(arguments.parameters.back()), condition_(arguments.condition) {
    int64_t slack = limit_;
    terms_.reserve(arguments.operands.size());
    for (size_t index = 0; index < arguments.operands.size(); ++index) {
      const ViewId view = arguments.operands[index];
      const int64_t coefficient = arguments.parameters[index];
      const int64_t least = arguments.views[view].min;
      terms_.push_back({view, coefficient, coefficient * (arguments.views.max(view) - least)});
      slack -= coefficient * least;
      arguments.queue.add_term(view, coefficient);
    }
    std::ranges::stable_sort(terms_, std::greater<>(), &Term::reach);
    arguments.queue.track_slack({slack, terms_.empty() ? 0 : terms_.front().reach, condition_});
    arguments.queue.wake_on_lower(condition_.view);
  }

  bool propagate(PropagationContext& context) override {
    const int64_t& slack = context.slack().left;
    if (slack < 0) return context.enforce(condition_.opposite(), {kViolated});
    if (slack >= context.slack().reach || !context.holds(condition_)) return true;
    int64_t reach = 0;
    uint32_t index = 0;
    for (; index < terms_.size() && slack >= 0; ++index) {
      const auto [view, coefficient, max_reach] = terms_[index];
      if (max_reach <= slack) {
        reach = std::max(reach, max_reach);
        break;
      }
      if (coefficient * (context.upper(view) - context.lower(view)) > slack) {
        const int64_t room = slack < coefficient ? 0 : coefficient == 1 ? slack : slack / coefficient;
        if (!context.set_upper(view, context.lower(view) + room, {index})) return false;
      }
      reach = std::max(reach, coefficient * (context.upper(view) - context.lower(view)));
    }
    if (slack >= 0) context.lower_reach(reach);
    context.charge(index);
    return true;
  }

  void explain(Explanation& why) const override {
    const uint32_t bounded = why.reason.code;
    int64_t surplus = -limit_ - 1;
    if (bounded != kViolated) {
      why.add(condition_);
      surplus += terms_[bounded].coefficient * why.needed.opposite().bound;
    }
    for (uint32_t index = 0; index < terms_.size(); ++index) {
      if (index != bounded) surplus += terms_[index].coefficient * why.lower(terms_[index].view);
    }
    // The surplus drops whole causes, the small ones first, and what is left of it weakens the last.
    Term last{kNone, 1, 0};
    for (size_t index = terms_.size(); index-- > 0;) {
      const Term& term = terms_[index];
      const int64_t gain =
          index == bounded ? 0 : term.coefficient * (why.lower(term.view) - why.lower_at_root(term.view));
      if (gain <= surplus) {
        surplus -= gain;
        continue;
      }
      if (last.view != kNone) why.add_lower(last.view);
      last = term;
    }
    if (last.view != kNone) why.add_at_least(last.view, why.lower(last.view) - surplus / last.coefficient);
  }

  void describe_push(const LazyReason& reason, Push& push) const override {
    const uint32_t bounded = reason.code;
    const uint32_t driver = bounded == kViolated ? kNone : driver_of(push.bounds, bounded);
    if (driver == kNone) return;
    Int128 excess = -Int128{limit_};
    push.conditions.push_back(condition_);
    for (uint32_t index = 0; index < terms_.size(); ++index) {
      if (index == driver || index == bounded) continue;
      push.conditions.push_back({terms_[index].view, push.bounds.lower(terms_[index].view)});
      excess += Int128{terms_[index].coefficient} * push.conditions.back().bound;
    }
    const int64_t coefficient = terms_[bounded].coefficient;
    push.drivers.push_back({terms_[driver].view, excess / coefficient + (excess % coefficient > 0 ? 1 : 0)});
  }

 private:
  static constexpr uint32_t kViolated = kNone;

  struct Term {
    ViewId view;
    int64_t coefficient;
    int64_t reach;  // in the file's domains
  };

  /// The term that most recently pushed the bounded one, and would push it as far as it moves itself.
  [[nodiscard]] uint32_t driver_of(const Bounds& bounds, uint32_t bounded) const {
    uint32_t driver = kNone;
    const Bounds::Move* latest = nullptr;
    for (uint32_t index = 0; index < terms_.size(); ++index) {
      const Bounds::Move* const move = bounds.recent_move(terms_[index].view);
      if (index == bounded || move == nullptr || terms_[index].coefficient != terms_[bounded].coefficient)
        continue;
      if (latest == nullptr || move->event > latest->event) std::tie(driver, latest) = std::pair(index, move);
    }
    return driver;
  }

  std::vector<Term> terms_;  // by descending reach
  int64_t limit_;
  BoundLiteral condition_;
};

}  // namespace

MadePrimitive make_linear_less_equal(const Arguments& arguments) {
  if (arguments.operands.size() == 2 && arguments.parameters[0] == 1 && arguments.parameters[1] == 1)
    return make_difference(arguments);
  return std::make_unique<LinearLessEqual>(arguments);
}

}  // namespace becc::rt
