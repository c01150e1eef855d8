#include "passes/costs/inequalities.hpp"

#include <algorithm>

#include "frontend/text/stop.hpp"

namespace becc::passes {
namespace {

class Linearizer {
 public:
  Linearizer(const Unit& unit, size_t max_terms)
      : unit_(unit), domains_(std::get<Tables>(unit.ir).domains), room_(static_cast<int64_t>(max_terms)) {}

  std::vector<Inequality> run() {
    using enum Primitive::Kind;
    for_each(kLinearLessEqual, true, &Linearizer::add_sum);
    for_each(kMaximum, true, &Linearizer::add_maximum);
    for_each(kEqual, true, &Linearizer::add_equality);
    for_each(kAllDifferent, true, &Linearizer::add_all_different);
    for (const Clause& clause : unit_.primitives.clauses) {
      if (room_ > 0) add_clause(clause);
    }
    for_each(kLinearLessEqual, false, &Linearizer::add_sum);
    return std::move(rows_);
  }

 private:
  void for_each(Primitive::Kind kind, bool unconditional, void (Linearizer::*add)(const Primitive&)) {
    for (const Primitive& primitive : unit_.primitives.primitives) {
      heed_stop();
      if (room_ > 0 && primitive.kind == kind && primitive.condition.is(true) == unconditional)
        (this->*add)(primitive);
    }
  }

  void keep(Inequality row) {
    room_ -= std::ssize(row.terms) + 1;
    if (room_ >= 0 && !row.terms.empty()) rows_.push_back(std::move(row));
  }

  /// A variable of two neighbouring values is its own test.
  void add_test(Inequality& row, VarId variable, Index index, Int128 coefficient) const {
    const std::vector<Value>& values = *domains_[variable];
    if (coefficient == 0) return;
    if (values.size() == 1) {
      row.limit -= coefficient;
    } else if (values.size() == 2 && values[0] == 0 && values[1] == 1) {
      row.terms.push_back({variable, kNone, index == 1 ? coefficient : -coefficient});
      row.limit -= index == 1 ? 0 : coefficient;
    } else {
      row.terms.push_back({variable, index, coefficient});
    }
  }

  void add_operand(Inequality& row, ViewId operand, Int128 coefficient) const {
    const ViewDefinition& view = unit_.primitives.views[operand / 2];
    if (operand % 2 == 1) coefficient = -coefficient;
    if (view.kind == ViewDefinition::Kind::kShifted) {
      row.limit -= coefficient * view.argument;
      if (view.variable != kNone) row.terms.push_back({view.variable, kNone, coefficient});
      return;
    }
    const std::vector<Value>& values = *domains_[view.variable];
    if (view.kind == ViewDefinition::Kind::kTest) {
      if (const auto found = std::ranges::lower_bound(values, view.argument);
          found != values.end() && *found == view.argument)
        add_test(row, view.variable, static_cast<Index>(found - values.begin()), coefficient);
      return;
    }
    for (Index index = 0; index < values.size(); ++index)
      add_test(row, view.variable, index, coefficient * view.at(values[index]));
  }

  /// False for one on a bounds variable.
  bool add_literal(Inequality& row, const DomainLiteral& literal, Int128 coefficient) const {
    if (literal.variable == kNone || !domains_[literal.variable]) return false;
    for (Index index = 0; const Value value : *domains_[literal.variable])
      add_test(row, literal.variable, index++, literal.values.contains(value) ? coefficient : 0);
    return true;
  }

  void add_sum(const Primitive& sum) {
    Inequality row{.limit = sum.parameters.back()};
    for (size_t term = 0; term < sum.operands.size(); ++term) {
      add_operand(row, sum.operands[term], sum.parameters[term]);
      if (std::ssize(row.terms) > room_) {
        room_ = 0;
        return;
      }
    }
    if (!sum.condition.is(true)) {
      Int128 excess = -row.limit;
      for (const Inequality::Term& term : row.terms) excess += extent_in(unit_, term).high;
      row.limit += excess;
      if (excess <= 0 || !add_literal(row, sum.condition, excess)) return;
    }
    keep(std::move(row));
  }

  void add_at_most(ViewId low, ViewId high) {
    Inequality row;
    add_operand(row, low, 1);
    add_operand(row, high, -1);
    keep(std::move(row));
  }

  void add_maximum(const Primitive& maximum) {
    for (const ViewId item : std::span(maximum.operands).subspan(1)) {
      if (room_ > 0) add_at_most(item, maximum.operands[0]);
    }
  }

  void add_equality(const Primitive& equality) {
    add_at_most(equality.operands[0], equality.operands[1]);
    add_at_most(equality.operands[1], equality.operands[0]);
  }

  void add_all_different(const Primitive& primitive) {
    std::map<Value, Inequality> takers;
    int64_t terms = 0;
    for (const ViewId item : primitive.operands) {
      const ViewDefinition& view = unit_.primitives.views[item / 2];
      if (view.variable == kNone) continue;
      if (terms += std::ssize(*domains_[view.variable]); terms > room_) return;
      for (Index index = 0; const Value value : *domains_[view.variable])
        add_test(takers[item % 2 == 0 ? view.at(value) : -view.at(value)], view.variable, index++, 1);
    }
    for (size_t low = 0; low < primitive.parameters.size(); low += 2)
      takers.erase(takers.lower_bound(primitive.parameters[low]),
                   takers.upper_bound(primitive.parameters[low + 1]));
    for (auto& [value, row] : takers) {
      ++row.limit;
      keep(std::move(row));
    }
  }

  void add_clause(const Clause& clause) {
    Inequality row{.limit = -1};
    if (std::ranges::all_of(clause.literals,
                            [&](const DomainLiteral& literal) { return add_literal(row, literal, -1); }))
      keep(std::move(row));
  }

  const Unit& unit_;
  const ValueLists& domains_;
  int64_t room_;
  std::vector<Inequality> rows_;
};

}  // namespace

Interval bounds_in(const Unit& unit, VarId variable) {
  const ValueList& values = std::get<Tables>(unit.ir).domains[variable];
  return values ? Interval{values->front(), values->back()} : unit.primitives.bounds_variables.at(variable);
}

Extent extent_in(const Unit& unit, const Inequality::Term& term) {
  const auto [low, high] = term.index == kNone ? bounds_in(unit, term.variable) : Interval{0, 1};
  const auto [least, most] = std::minmax({term.coefficient * low, term.coefficient * high});
  return {least, most};
}

std::vector<Inequality> inequalities_of(const Unit& unit, size_t max_terms) {
  return Linearizer(unit, max_terms).run();
}

}  // namespace becc::passes
