// The model builder's literals and clauses. A literal may be any set of values; on a variable too wide to
// enumerate, one that is not a bound is said in bounds.
#include "passes/lowering/to_primitives/model_builder.hpp"

namespace becc::lowering {

DomainLiteral ModelBuilder::literal(VarId variable, const ValueSet& values) const {
  if (variable == kNone) return DomainLiteral::constant(!values.empty());
  const ValueSet& domain = value_set(variable);
  ValueSet inside = values.intersect(domain);
  if (inside.empty() || inside == domain) return DomainLiteral::constant(!inside.empty());
  return {variable, std::move(inside)};
}

DomainLiteral ModelBuilder::literal_on(ViewId operand, const ValueSet& values) const {
  const ViewDefinition& own = view(operand);
  const Value sign = operand % 2 == 0 ? 1 : -1;
  if (own.variable == kNone) return DomainLiteral::constant(values.contains(sign * own.argument));
  std::vector<Interval> inputs;
  if (own.kind == ViewDefinition::Kind::kTest) {
    if (values.contains(0)) inputs = ValueSet::range(own.argument, own.argument).complement().intervals();
    if (values.contains(sign)) inputs.push_back({own.argument, own.argument});
  } else if (own.kind == ViewDefinition::Kind::kMapped) {
    for (size_t index = 0; index < own.mapping->outputs.size(); ++index) {
      const Value input = (*own.mapping->inputs)[index];
      if (values.contains(sign * own.mapping->outputs[index])) inputs.push_back({input, input});
    }
  } else {
    const ValueSet reached = values.intersect(ValueSet({bounds(operand)}));
    for (const auto [low, high] : reached.intervals())
      inputs.push_back(sign == 1 ? Interval{low - own.argument, high - own.argument}
                                 : Interval{-high - own.argument, -low - own.argument});
  }
  return literal(own.variable, ValueSet(std::move(inputs)));
}

bool ModelBuilder::is_bound(const DomainLiteral& literal) const {
  const ValueSet& domain = value_set(literal.variable);
  const ValueSet inside = domain.intersect(literal.values);
  const ValueSet outside = domain.intersect(literal.values.complement());
  return inside.empty() || outside.empty() || inside.max() < outside.min() || outside.max() < inside.min();
}

bool ModelBuilder::make_direct(const DomainLiteral& literal) {
  if (literal.variable == kNone || (literal.variable < enumerated_.size() && enumerated_[literal.variable]))
    return true;
  if (value_set(literal.variable).size() <= 2 || is_bound(literal)) return true;
  if (!choice_.may_enumerate(literal.variable)) return false;
  enumerate_domain(literal.variable);
  return true;
}

DomainLiteral ModelBuilder::boolean_for(const DomainLiteral& literal) {
  const bool flipped = literal.values.contains(value_set(literal.variable).min());
  const DomainLiteral plain =
      this->literal(literal.variable, flipped ? literal.values.complement() : literal.values);
  const auto [entry, is_new] = booleans_.try_emplace({plain.variable, plain.values});
  if (is_new) {
    entry->second = add_boolean();
    add_clause({entry->second.opposite(), plain});
    add_clause({entry->second, plain.opposite()});
  }
  return flipped ? entry->second.opposite() : entry->second;
}

void ModelBuilder::add_gap_clauses(const DomainLiteral& wide, const std::vector<DomainLiteral>& others) {
  const ValueSet gaps = wide.values.complement();
  for (const auto [low, high] : gaps.intervals()) {
    Clause clause{others, line_};
    for (const ValueSet& side :
         {ValueSet::range(low, kMaxValue).complement(), ValueSet::range(kMinValue, high).complement()}) {
      if (DomainLiteral bound = literal(wide.variable, side); !bound.is(false))
        clause.literals.push_back(std::move(bound));
    }
    if (std::ranges::none_of(clause.literals, [](const DomainLiteral& each) { return each.is(true); }))
      set_.clauses.push_back(std::move(clause));
  }
}

void ModelBuilder::add_clause(std::vector<DomainLiteral> literals) {
  std::ranges::stable_sort(literals, {}, &DomainLiteral::variable);
  std::vector<DomainLiteral> merged;
  for (DomainLiteral& each : literals) {
    if (!merged.empty() && merged.back().variable == each.variable) {
      each.values = each.values.complement().intersect(merged.back().values.complement()).complement();
      merged.pop_back();
    }
    each = literal(each.variable, each.values);
    if (each.is(true)) return;
    if (!each.is(false)) merged.push_back(std::move(each));
  }
  if (merged.empty()) throw Refuted();
  if (merged.size() == 1) return builder_.restrict_to(merged[0].variable, merged[0].values);
  expect(1);
  std::optional<DomainLiteral> wide;
  std::vector<DomainLiteral> direct;
  for (DomainLiteral& each : merged) {
    if (make_direct(each)) {
      direct.push_back(std::move(each));
    } else if (wide) {
      direct.push_back(boolean_for(each));
    } else {
      wide = std::move(each);
    }
  }
  wide ? add_gap_clauses(*wide, direct) : set_.clauses.push_back({std::move(direct), line_});
}

DomainLiteral ModelBuilder::any_of(std::vector<DomainLiteral> literals) {
  for (DomainLiteral& each : literals) each = literal(each.variable, each.values);
  std::erase_if(literals, [](const DomainLiteral& each) { return each.is(false); });
  if (literals.empty() ||
      std::ranges::any_of(literals, [](const DomainLiteral& each) { return each.is(true); }))
    return DomainLiteral::constant(!literals.empty());
  if (literals.size() == 1) return literals.front();
  DomainLiteral boolean = add_boolean();
  for (const DomainLiteral& each : literals) add_clause({each.opposite(), boolean});
  literals.push_back(boolean.opposite());
  add_clause(std::move(literals));
  return literal(boolean.variable, boolean.values);
}

LinearForm ModelBuilder::as_number(const DomainLiteral& given) {
  const auto [variable, inside] = literal(given.variable, given.values);
  if (variable == kNone) return {{}, inside.empty() ? 0 : 1};
  const ValueSet& domain = value_set(variable);
  if (domain.size() == 2 && domain.min() + 1 == domain.max()) {
    const LinearForm above_least{{{shifted(variable), 1}}, -domain.min()};
    return inside.min() == domain.max() ? above_least : above_least.times(-1).plus(1);
  }
  // A bound alone is no reason to give up a bounds variable.
  if (!choice_.may_enumerate(variable) ||
      (!choice_.is_valued(variable) && domain.size() > kOneWord && is_bound(given)))
    return as_number(boolean_for(given));
  const auto test_of = [&, own = variable](Value value) {
    return intern({ViewDefinition::Kind::kTest, own, value});
  };
  if (inside.size() == 1) return {{{test_of(inside.min()), 1}}, 0};
  if (inside.size() + 1 == domain.size())
    return {{{test_of(domain.intersect(inside.complement()).min()), -1}}, 1};
  std::vector<Value> outputs;
  for (const Value input : *builder_.values(variable)) outputs.push_back(inside.contains(input) ? 1 : 0);
  return {{{mapped(variable, std::move(outputs)), 1}}, 0};
}

}  // namespace becc::lowering
