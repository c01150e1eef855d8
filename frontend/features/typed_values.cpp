#include "frontend/features/typed_values.hpp"

#include <set>

#include "frontend/instance/extent.hpp"
#include "frontend/instance/shorthands.hpp"

namespace becc::features {
namespace {

const ValueSet kAllValues = ValueSet().complement();

bool is_bounded(const ValueSet& values) {
  return values.empty() || (values.min() > kMinValue && values.max() < kMaxValue);
}

bool mentions(const Expr& term, VarId variable) {
  return term.is_variable()
             ? term.id() == variable
             : std::ranges::any_of(term.operands, [&](const Expr& each) { return mentions(each, variable); });
}

/// Nothing unless the term is linear in the variable.
std::optional<Value> coefficient_in(const Expr& term, VarId variable) {
  if (!mentions(term, variable)) return 0;
  if (term.is_variable()) return 1;
  if (term.op == Op::kMul && term.operands[0].is_constant()) {
    const std::optional<Value> inner = coefficient_in(term.operands[1], variable);
    return inner ? std::optional(checked_multiply(term.operands[0].value, *inner)) : inner;
  }
  Value total = 0;
  for (const Expr& operand : term.operands) {
    const std::optional<Value> own = coefficient_in(operand, variable);
    if (!own || term.op != Op::kAdd) return std::nullopt;
    total = checked_add(total, *own);
  }
  return total;
}

/// Finds values that include all that one typed feature can have while it is selected.
class ValueBounder {
 public:
  ValueBounder(const Instance& instance, const Tree& tree, const Occurrence& typed)
      : instance_(instance), variable_(typed.value) {
    for (VarId each = typed.selected; each != ProductLine::kNoParent;
         each = tree.occurrences()[tree.position_of(each)].parent)
      selected_.insert(each);
  }

  [[nodiscard]] ValueSet allowed_by(const Expr& formula, bool truth) const {
    if (formula.is_variable()) return !truth && selected_.contains(formula.id()) ? ValueSet() : kAllValues;
    if (formula.op == Op::kNot) return allowed_by(formula.operands[0], !truth);
    if (is_comparison(formula.op))
      return compared_values(truth ? formula.op : opposite(formula.op), formula.operands[0],
                             formula.operands[1]);
    if (formula.op != Op::kAnd && formula.op != Op::kOr && formula.op != Op::kImp) return kAllValues;
    // A union is the complement of what all the complements share.
    const bool needs_all = (formula.op == Op::kAnd) == truth;
    ValueSet shared = kAllValues;
    for (const Expr& part : formula.operands) {
      const ValueSet own =
          allowed_by(part, formula.op == Op::kImp && &part == formula.operands.data() ? !truth : truth);
      shared = shared.intersect(needs_all ? own : own.complement());
    }
    return needs_all ? shared : shared.complement();
  }

 private:
  [[nodiscard]] ValueSet compared_values(Op op, const Expr& left, const Expr& right) const {
    const Expr difference = call(Op::kAdd, left, call(Op::kMul, constant(-1), right));
    const Value slope = coefficient_in(difference, variable_).value_or(0);
    if (slope == 0 || op == Op::kNe) return kAllValues;
    bool has_open_variable = false;
    const Extent rest = extent_of(difference, [&](VarId id) {
      const ValueSet& domain = *instance_.variables[id].domain;
      has_open_variable |= id != variable_ && !is_bounded(domain);
      return id == variable_ ? Interval{0, 0} : Interval{domain.min(), domain.max()};
    });
    if (has_open_variable || !rest.fits()) return kAllValues;
    // Of `|slope| * variable op target`.
    const Extent target = slope > 0 ? -rest : rest;
    if (slope < 0) op = mirrored(op);
    const Int128 low = divided_up(target.low + (op == Op::kGt ? 1 : 0), std::abs(slope));
    const Int128 high = divided_down(target.high - (op == Op::kLt ? 1 : 0), std::abs(slope));
    const Interval kept{
        op == Op::kLt || op == Op::kLe ? kMinValue : static_cast<Value>(std::min<Int128>(low, kMaxValue)),
        op == Op::kGt || op == Op::kGe ? kMaxValue : static_cast<Value>(std::max<Int128>(high, kMinValue))};
    return kept.low <= kept.high ? ValueSet({kept}) : ValueSet();
  }

  const Instance& instance_;
  VarId variable_;
  std::set<VarId> selected_;
};

Value resting_value(const Occurrence& typed, Instance& instance) {
  return typed.feature->type == Feature::Type::kString ? instance.symbols.intern(kNoText) : 0;
}

}  // namespace

void open_typed_domains(const Tree& tree, Instance& instance) {
  const auto all = std::make_shared<const ValueSet>(kAllValues);
  for (const Occurrence& each : tree.occurrences()) {
    if (each.value == kHole) continue;
    if (each.feature->type == Feature::Type::kReal)
      unsupported(
          quote(each.feature->name) + " is a real number, and only finitely many values are supported",
          each.feature->line);
    instance.variables[each.value].domain = all;
    instance.variables[each.value].symbolic = each.feature->type == Feature::Type::kString;
  }
}

void settle_typed_domains(const Tree& tree, const std::vector<StatedFormula>& formulas, Instance& instance) {
  std::vector<const Occurrence*> open;
  for (const Occurrence& each : tree.occurrences()) {
    if (each.value != kHole) open.push_back(&each);
  }
  const auto settle = [&](const Occurrence* typed) {
    const ValueBounder bounder(instance, tree, *typed);
    ValueSet values = kAllValues;
    for (const auto& [truth, line] : formulas) {
      if (mentions(truth, typed->value))
        values = values.intersect(at_line(line, [&, &own = truth] { return bounder.allowed_by(own, true); }));
    }
    if (!is_bounded(values)) return false;
    const Value resting = resting_value(*typed, instance);
    std::vector<Interval> intervals = values.intervals();
    intervals.push_back({resting, resting});
    instance.variables[typed->value].domain = std::make_shared<const ValueSet>(std::move(intervals));
    const Expr rests = call(Op::kEq, Expr::variable(typed->value), constant(resting));
    instance.constraints.push_back(
        {Intension{call(instance.variables[typed->value].symbolic ? Op::kXor : Op::kOr,
                        Expr::variable(typed->selected), rests)},
         typed->feature->line});
    return true;
  };
  while (std::erase_if(open, settle) > 0) continue;
  if (open.empty()) return;
  const Feature& feature = *open.front()->feature;
  unsupported(feature.type == Feature::Type::kString
                  ? "no constraint lists the texts that " + quote(feature.name) +
                        " may have, so there may be no end to the products"
                  : "no constraints bound " + quote(feature.name) +
                        " on both sides, so there may be no end to the products",
              feature.line);
}

}  // namespace becc::features
