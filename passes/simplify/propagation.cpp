// Propagation at the root, and the rewriting of single rows (Achterberg et al., INFORMS J. Computing 2020).
#include <numeric>

#include "frontend/instance/extent.hpp"
#include "frontend/text/stop.hpp"
#include "passes/simplify/reductions.hpp"
#include "runtime/parameters/parameters.hpp"

namespace becc::simplification {
namespace {

/// Moves the fixed terms into the limit, and returns the bounds of the others' sum.
Interval remove_fixed_terms(const LoweredModel& model, Primitive& row) {
  Interval sum{0, 0};
  size_t kept = 0;
  Value limit = row.parameters.back();
  for (size_t term = 0; term < row.operands.size(); ++term) {
    const auto [low, high] = model.bounds(row.operands[term]);
    const Value coefficient = row.parameters[term];
    if (low == high) {
      limit -= coefficient * low;
      continue;
    }
    sum = {sum.low + coefficient * low, sum.high + coefficient * high};
    row.operands[kept] = row.operands[term];
    row.parameters[kept++] = coefficient;
  }
  row.operands.resize(kept);
  row.parameters.resize(kept);
  row.parameters.push_back(limit);
  return sum;
}

void divide_by_common_factor(Primitive& row) {
  Value divisor = 0;
  for (const Value coefficient : std::span(row.parameters).first(row.operands.size()))
    divisor = std::gcd(divisor, coefficient);
  if (divisor <= 1) return;
  for (Value& number : row.parameters) number = static_cast<Value>(divided_down(number, divisor));
}

/// The greatest sum passes the limit by `excess`. So one step down of a term with a larger coefficient
/// satisfies the row, and a coefficient of `excess` does as well.
void tighten_coefficients(const LoweredModel& model, Primitive& row, Value excess) {
  for (size_t term = 0; term < row.operands.size(); ++term) {
    const Value spare = std::max<Value>(row.parameters[term] - excess, 0);
    row.parameters[term] -= spare;
    row.parameters.back() -= spare * model.bounds(row.operands[term]).high;
  }
}

/// If it has one term, or holds as soon as any one term is below its greatest value.
std::optional<Clause> as_clause(const LoweredModel& model, const Primitive& row, Value excess) {
  const auto is_small = [&](Value coefficient) { return coefficient < excess; };
  if (row.operands.size() > 1 &&
      std::ranges::any_of(std::span(row.parameters).first(row.operands.size()), is_small))
    return std::nullopt;
  Clause clause{{row.condition.opposite()}, row.line};
  for (size_t term = 0; const ViewId operand : row.operands) {
    const auto steps = static_cast<Value>(divided_up(excess, row.parameters[term++]));
    clause.literals.push_back(model.at_most(operand, model.bounds(operand).high - steps));
  }
  return clause;
}

void narrow_terms(LoweredModel& model, const Primitive& row, Value slack) {
  // Two terms may view one variable, so the bounds behind `slack` are all read first.
  std::vector<DomainLiteral> limits;
  for (size_t term = 0; const ViewId operand : row.operands) {
    const auto [low, high] = model.bounds(operand);
    const Value coefficient = row.parameters[term++];
    if (coefficient * (high - low) > slack)
      limits.push_back(model.at_most(operand, low + slack / coefficient));
  }
  for (const DomainLiteral& limit : limits) model.require(limit);
}

void propagate_row(LoweredModel& model, size_t number) {
  Primitive& row = model.primitives()[number];
  const auto [least, most] = remove_fixed_terms(model, row);
  const Value limit = row.parameters.back();
  if (least > limit) model.require(row.condition.opposite());
  if (least > limit || most <= limit) return model.drop(number);
  if (!model.is_half_of_an_equation(number)) {
    if (std::optional<Clause> clause = as_clause(model, row, most - limit)) {
      model.add_clause(std::move(*clause));
      return model.drop(number);
    }
    tighten_coefficients(model, row, most - limit);
  }
  divide_by_common_factor(row);
  if (!row.condition.is(true)) return;
  const Value new_least = remove_fixed_terms(model, row).low;
  narrow_terms(model, row, row.parameters.back() - new_least);
}

void propagate_primitive(LoweredModel& model, size_t number) {
  DomainLiteral& condition = model.primitives()[number].condition;
  const Truth truth = model.truth_of(condition);
  if (truth == Truth::kFalse) return model.drop(number);
  if (truth == Truth::kTrue && condition.variable != kNone) condition = DomainLiteral::constant(true);
  if (model.is_row(number)) propagate_row(model, number);
}

/// Visits the constraints whose variables have changed since that version, or all if there is none.
void sweep(LoweredModel& model, std::optional<uint64_t> since, bool backwards) {
  const auto is_new = [&](VarId variable) { return !since || model.changed_at(variable) > *since; };
  for (size_t step = 0, count = model.primitives().size(); step < count; ++step) {
    heed_stop();
    const size_t number = backwards ? count - 1 - step : step;
    const Primitive& primitive = model.primitives()[number];
    const auto has_changed = [&](ViewId operand) { return is_new(model.view(operand).variable); };
    if (!model.is_dropped(number) &&
        (is_new(primitive.condition.variable) ||
         (model.is_row(number) && std::ranges::any_of(primitive.operands, has_changed))))
      propagate_primitive(model, number);
  }
  for (size_t step = 0, count = model.clauses().size(); step < count; ++step) {
    heed_stop();
    Clause& clause = model.clauses()[backwards ? count - 1 - step : step];
    if (std::ranges::any_of(clause.literals, is_new, &DomainLiteral::variable)) model.propagate(clause);
  }
}

}  // namespace

/// Bounds can converge slowly, so their moves alone get no further sweep, and the runtime finishes what is
/// left. The sweeps go to and fro, so that a chain is crossed whichever way it runs.
void propagate(LoweredModel& model) {
  std::optional<uint64_t> since;
  for (size_t round = 0; round < params.presolve_rounds && (!since || *since < model.last_decisive_change());
       ++round)
    sweep(model, std::exchange(since, model.version()), round % 2 == 1);
}

}  // namespace becc::simplification
