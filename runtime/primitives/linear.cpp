// The linear propagator: condition -> sum(a[i] * x[i]) <= b, with each a[i] > 0. Bounds consistent.
//
//     slack = b - sum(a[i] * lower(x[i]))
//     slack < 0  =>  not condition
//     condition  =>  x[j] <= lower(x[j]) + floor(slack / a[j])
//
// Harvey and Schimpf, TRICS 2002; half reified as in Feydy, Somogyi and Stuckey, CP 2011.
#include <algorithm>
#include <bit>

#include "runtime/parameters/parameters.hpp"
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
        if (!refute_cycle(context, negated(view))) return false;
      }
      reach = std::max(reach, coefficient * (context.upper(view) - context.lower(view)));
    }
    if (slack >= 0) context.lower_reach(reach);
    context.charge(index);
    return true;
  }

  void explain(Explanation& why) const override {
    if (why.reason.code == kCycle) return explain_cycle(why);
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

  [[nodiscard]] std::span<const uint32_t> other_premises(const Explanation& why) const override {
    if (why.reason.code != kCycle) return {};
    const std::span<const uint32_t> list = why.list(why.reason.first);
    return list.first(static_cast<size_t>(why.reason.second));
  }

 private:
  static constexpr uint32_t kViolated = kNone;
  static constexpr uint32_t kCycle = kNone - 1;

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

  /// Sums such as x < y and y < x would push each other through the whole domain. So when a bound keeps
  /// moving, this follows its drivers, and fails if they lead back to it with a gain.
  static bool refute_cycle(PropagationContext& context, ViewId start) {
    const Bounds& bounds = context.bounds();
    const Bounds::Move* move = bounds.recent_move(start);
    if (move == nullptr || move->streak < params.cycle_min_steps || !std::has_single_bit(move->streak))
      return true;
    std::vector<uint32_t> sums;
    std::vector<BoundLiteral> literals;
    Int128 gain = 0;
    ViewId view = start;
    for (uint64_t steps = uint64_t{params.cycle_length_per_step} * move->streak; steps > 0 && move != nullptr;
         --steps) {
      const PropagationContext::Inference* const inference = context.inference(move->event);
      if (inference == nullptr || inference->tightened != view || inference->reason.code >= kCycle)
        return true;
      const auto* const sum = dynamic_cast<const LinearLessEqual*>(inference->author);
      const uint32_t driver = sum != nullptr ? sum->driver_of(bounds, inference->reason.code) : kNone;
      if (driver == kNone) return true;
      context.charge(2 * sum->terms_.size());
      sums.push_back(context.domains().event(move->event).reason - kByPrimitive);
      gain += sum->push_between(bounds, driver, inference->reason.code, literals);
      view = sum->terms_[driver].view;
      if (view == start)
        return gain <= 0 ||
               context.fail({kCycle, context.remember(packed(sums, literals)), std::ssize(sums)});
      move = bounds.recent_move(view);
    }
    return true;
  }

  /// How far the bounded term's negation must lie above the driver. `literals` collects the other causes.
  Int128 push_between(const Bounds& bounds, uint32_t driver, uint32_t bounded,
                      std::vector<BoundLiteral>& literals) const {
    Int128 excess = -Int128{limit_};
    literals.push_back(condition_);
    for (uint32_t index = 0; index < terms_.size(); ++index) {
      if (index == driver || index == bounded) continue;
      literals.push_back({terms_[index].view, bounds.lower(terms_[index].view)});
      excess += Int128{terms_[index].coefficient} * literals.back().bound;
    }
    const int64_t coefficient = terms_[bounded].coefficient;
    return excess / coefficient + (excess % coefficient > 0 ? 1 : 0);
  }

  /// The sums of the cycle, and then three numbers for each literal.
  static std::vector<uint32_t> packed(std::vector<uint32_t> list, const std::vector<BoundLiteral>& literals) {
    for (const auto [view, bound] : literals)
      list.insert(list.end(),
                  {view, static_cast<uint32_t>(as_word(bound)), static_cast<uint32_t>(as_word(bound) >> 32)});
    return list;
  }

  static void explain_cycle(Explanation& why) {
    for (auto list = why.list(why.reason.first).subspan(static_cast<size_t>(why.reason.second));
         !list.empty(); list = list.subspan(3))
      why.add_at_least(list[0], as_bound(Word{list[2]} << 32 | list[1]));
  }

  std::vector<Term> terms_;  // by descending reach
  int64_t limit_;
  BoundLiteral condition_;
};

}  // namespace

MadePrimitive make_linear_less_equal(const Arguments& arguments) {
  return std::make_unique<LinearLessEqual>(arguments);
}

}  // namespace becc::rt
