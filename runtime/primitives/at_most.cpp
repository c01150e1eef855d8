// condition -> sum(coefficient[i] * x[i]) <= limit, with positive coefficients. Bounds consistent.
#include <algorithm>
#include <bit>

#include "runtime/primitives/kinds.hpp"

namespace becc::rt {
namespace {

class AtMost final : public Primitive {
 public:
  explicit AtMost(const Arguments& arguments)
      : limit_(arguments.parameters.back()), condition_(arguments.condition) {
    int64_t slack = limit_;
    terms_.reserve(arguments.operands.size());
    for (size_t index = 0; index < arguments.operands.size(); ++index) {
      const Operand operand = arguments.operands[index];
      const int64_t coefficient = arguments.parameters[index];
      const int64_t least = arguments.views[operand].least;
      terms_.push_back({operand, coefficient, coefficient * (arguments.views.most(operand) - least)});
      slack -= coefficient * least;
      arguments.agenda.add_term(operand, coefficient);
    }
    std::ranges::stable_sort(terms_, std::greater<>(), &Term::reach);
    arguments.agenda.track_slack({slack, terms_.empty() ? 0 : terms_.front().reach, condition_});
    arguments.agenda.wake_on_lower(condition_.operand);
  }

  bool propagate(Context& context) override {
    const int64_t& slack = context.slack().left;
    if (slack < 0) return context.impose(condition_.opposite(), {kViolated});
    if (slack >= context.slack().reach || !context.holds(condition_)) return true;
    int64_t reach = 0;
    for (uint32_t index = 0; index < terms_.size() && slack >= 0; ++index) {
      const auto [operand, coefficient, most_reach] = terms_[index];
      if (most_reach <= slack) {
        reach = std::max(reach, most_reach);
        break;
      }
      if (coefficient * (context.upper(operand) - context.lower(operand)) > slack) {
        const int64_t room = slack < coefficient ? 0 : coefficient == 1 ? slack : slack / coefficient;
        if (!context.cap(operand, context.lower(operand) + room, {index})) return false;
        if (!refute_cycle(context, negated(operand))) return false;
      }
      reach = std::max(reach, coefficient * (context.upper(operand) - context.lower(operand)));
    }
    if (slack >= 0) context.lower_reach(reach);
    return true;
  }

  void explain(Explanation& why) const override {
    if (why.note.rule == kCycle) return explain_cycle(why);
    const uint32_t capped = why.note.rule;
    int64_t surplus = -limit_ - 1;
    if (capped != kViolated) {
      why.add(condition_);
      surplus += terms_[capped].coefficient * why.needed.opposite().bound;
    }
    for (uint32_t index = 0; index < terms_.size(); ++index) {
      if (index != capped) surplus += terms_[index].coefficient * why.lower(terms_[index].operand);
    }
    // The surplus drops whole causes, the small ones first, and what is left of it weakens the last.
    Term last{kNone, 1, 0};
    for (size_t index = terms_.size(); index-- > 0;) {
      const Term& term = terms_[index];
      const int64_t gain =
          index == capped ? 0
                          : term.coefficient * (why.lower(term.operand) - why.lower_at_root(term.operand));
      if (gain <= surplus) {
        surplus -= gain;
        continue;
      }
      if (last.operand != kNone) why.add_lower(last.operand);
      last = term;
    }
    if (last.operand != kNone)
      why.add_at_least(last.operand, why.lower(last.operand) - surplus / last.coefficient);
  }

 private:
  static constexpr uint32_t kViolated = kNone;
  static constexpr uint32_t kCycle = kNone - 1;

  struct Term {
    Operand operand;
    int64_t coefficient;
    int64_t reach;  // in the file's domains
  };

  /// The term that most recently pushed the capped one, and would push it as far as it moves itself.
  [[nodiscard]] uint32_t driver_of(const Bounds& bounds, uint32_t capped) const {
    uint32_t driver = kNone;
    const Bounds::Change* latest = nullptr;
    for (uint32_t index = 0; index < terms_.size(); ++index) {
      const Bounds::Change* const change = bounds.fresh_change(terms_[index].operand);
      if (index == capped || change == nullptr || terms_[index].coefficient != terms_[capped].coefficient)
        continue;
      if (latest == nullptr || change > latest) std::tie(driver, latest) = std::pair(index, change);
    }
    return driver;
  }

  /// Sums such as x < y and y < x would push each other through the whole range. So when a bound keeps
  /// moving, this follows its drivers, and fails if they lead back to it with a gain.
  static bool refute_cycle(Context& context, Operand start) {
    constexpr uint32_t kSuspiciousStreak = 4;
    constexpr uint32_t kStepsPerStreak = 64;
    const Bounds& bounds = context.bounds();
    const Bounds::Change* change = bounds.fresh_change(start);
    if (change == nullptr || change->streak < kSuspiciousStreak || !std::has_single_bit(change->streak))
      return true;
    std::vector<Atom> atoms;
    Wide gain = 0;
    for (uint32_t steps = kStepsPerStreak * change->streak; steps > 0 && change != nullptr; --steps) {
      const Context::Inference* const inference = context.inference(change->event);
      if (inference == nullptr || inference->raised != change->operand || inference->note.rule >= kCycle)
        return true;
      const auto* const sum = dynamic_cast<const AtMost*>(inference->author);
      const uint32_t driver = sum != nullptr ? sum->driver_of(bounds, inference->note.rule) : kNone;
      if (driver == kNone) return true;
      gain += sum->push_between(bounds, driver, inference->note.rule, atoms);
      if (sum->terms_[driver].operand == start)
        return gain <= 0 || context.fail({kCycle, context.remember(packed(atoms))});
      change = bounds.fresh_change(sum->terms_[driver].operand);
    }
    return true;
  }

  /// How far the capped term's negation must lie above the driver. `atoms` collects the other causes.
  Wide push_between(const Bounds& bounds, uint32_t driver, uint32_t capped, std::vector<Atom>& atoms) const {
    Wide excess = -Wide{limit_};
    atoms.push_back(condition_);
    for (uint32_t index = 0; index < terms_.size(); ++index) {
      if (index == driver || index == capped) continue;
      atoms.push_back({terms_[index].operand, bounds.lower(terms_[index].operand)});
      excess += Wide{terms_[index].coefficient} * atoms.back().bound;
    }
    const int64_t coefficient = terms_[capped].coefficient;
    return excess / coefficient + (excess % coefficient > 0 ? 1 : 0);
  }

  static std::vector<uint32_t> packed(const std::vector<Atom>& atoms) {
    std::vector<uint32_t> list;
    for (const auto [operand, bound] : atoms)
      list.insert(list.end(), {operand, static_cast<uint32_t>(as_word(bound)),
                               static_cast<uint32_t>(as_word(bound) >> 32)});
    return list;
  }

  static void explain_cycle(Explanation& why) {
    for (auto list = why.list(why.note.first); !list.empty(); list = list.subspan(3))
      why.add_at_least(list[0], as_bound(Word{list[2]} << 32 | list[1]));
  }

  std::vector<Term> terms_;  // by descending reach
  int64_t limit_;
  Atom condition_;
};

}  // namespace

MadePrimitive make_at_most(const Arguments& arguments) { return std::make_unique<AtMost>(arguments); }

}  // namespace becc::rt
