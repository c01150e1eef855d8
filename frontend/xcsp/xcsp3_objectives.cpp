#include "frontend/xcsp/xcsp3_objectives.hpp"

#include "frontend/instance/extent.hpp"
#include "frontend/text/error.hpp"
#include "frontend/xcsp/terms.hpp"

namespace becc {
namespace {

class ObjectiveReader {
 public:
  ObjectiveReader(const Element& objectives, Instance& instance)
      : objectives_(objectives), instance_(instance), terms_(instance) {}

  void read() {
    objectives_.allow_attributes({"combination"});
    const std::vector<Element> goals = objectives_.children();
    if (goals.empty()) objectives_.fail("<objectives> needs a <minimize> or a <maximize>");
    SourceObjective objective = read_goal(goals.front());
    if (goals.size() > 1) combine(goals, objective);
    at_line(objectives_.line(), [&] { instance_.set_objective(std::move(objective), goals.front().line()); });
  }

 private:
  /// With their coefficients.
  [[nodiscard]] Terms read_items(const Element& goal) const {
    if (goal.has_children()) goal.allow_children({"list", "coeffs"});
    const Element list = goal.has_children() ? goal.child("list") : goal;
    if (goal.has_children()) list.allow_attributes({});
    Terms items = terms_.list(list.text());
    if (items.empty()) list.fail(list.tag() + " is empty");
    if (const auto coeffs = goal.has_children() ? goal.find("coeffs") : std::nullopt) {
      coeffs->allow_attributes({});
      const Terms factors = terms_.list(coeffs->text());
      if (factors.size() != items.size()) coeffs->fail("<coeffs> and <list> differ in length");
      for (size_t index = 0; index < items.size(); ++index)
        items[index] = call(Op::kMul, factors[index], std::move(items[index]));
    }
    return items;
  }

  [[nodiscard]] SourceObjective read_goal(const Element& goal) const {
    if (goal.name() != "minimize" && goal.name() != "maximize")
      goal.fail("expected <minimize> or <maximize>, found " + goal.tag());
    goal.allow_attributes({"type"});
    const std::string_view type = goal.attribute("type").value_or("expression");
    SourceObjective objective{goal.name() == "maximize", type == "nValues", read_items(goal)};
    if (objective.counts_values) return objective;
    if (std::ranges::any_of(objective.terms, [&](const Expr& term) { return terms_.is_symbolic(term); }))
      goal.fail("a symbol cannot be a cost");
    const std::map<std::string_view, Op> operators = {
        {"sum", Op::kAdd}, {"product", Op::kMul}, {"minimum", Op::kMin}, {"maximum", Op::kMax}};
    if (operators.contains(type)) {
      if (objective.terms.size() > 1) objective.terms = {Expr::call(operators.at(type), objective.terms)};
    } else if (type == "lex") {
      objective.terms = {in_mixed_radix(objective.terms)};
    } else if (type != "expression") {
      goal.refuse("an objective of type " + quote(type) + " is not supported");
    } else if (objective.terms.size() > 1) {
      goal.fail(goal.tag() + " without a type takes one expression");
    }
    return objective;
  }

  void combine(const std::vector<Element>& goals, SourceObjective& first) const {
    if (objectives_.attribute("combination") != "lexico")
      objectives_.refuse("several objectives are supported only with combination=\"lexico\"");
    Terms digits;
    for (const Element& goal : goals) {
      const SourceObjective own = read_goal(goal);
      if (own.counts_values) goal.refuse("nValues cannot be combined with other objectives");
      digits.push_back(own.maximizes == first.maximizes ? own.terms[0] : Expr::call(Op::kNeg, own.terms));
    }
    first.terms = {in_mixed_radix(digits)};
  }

  [[nodiscard]] Interval bounds_of(const Expr& term) const {
    const Extent extent = instance_.extent_of(term);
    if (!extent.fits()) refuse_overflow();
    return {static_cast<Value>(extent.low), static_cast<Value>(extent.high)};
  }

  [[noreturn]] void refuse_overflow() const { objectives_.refuse("the objective could overflow 64 bits"); }

  /// A sum in which a step of each digit outweighs all the later ones.
  [[nodiscard]] Expr in_mixed_radix(const Terms& digits) const {
    Terms weighted;
    Int128 weight = 1;
    for (auto digit = digits.rbegin(); digit != digits.rend(); ++digit) {
      if (weight > kMaxValue) refuse_overflow();
      weighted.push_back(call(Op::kMul, constant(static_cast<Value>(weight)), *digit));
      const auto [low, high] = bounds_of(*digit);
      weight *= Int128{high} - low + 1;
    }
    return weighted.size() == 1 ? digits.front() : Expr::call(Op::kAdd, std::move(weighted));
  }

  const Element& objectives_;
  Instance& instance_;
  TermReader terms_;
};

}  // namespace

void read_xcsp3_objectives(const Element& objectives, Instance& instance) {
  ObjectiveReader(objectives, instance).read();
}

}  // namespace becc
