#include "passes/simplify/lowered_model.hpp"

#include "frontend/instance/extent.hpp"
#include "passes/lowering/to_tables/declared_domains.hpp"

namespace becc::simplification {
namespace {

using ViewKind = ViewDefinition::Kind;

bool are_an_equation(const Primitive& a, const Primitive& b) {
  const auto coefficients = [](const Primitive& row) {
    return std::span(row.parameters).first(row.operands.size());
  };
  return a.condition.is(true) && b.condition.is(true) &&
         std::ranges::equal(a.operands, b.operands, {}, {}, negated) &&
         std::ranges::equal(coefficients(a), coefficients(b)) && a.parameters.back() == -b.parameters.back();
}

}  // namespace

LoweredModel::LoweredModel(Unit& unit)
    : instance_(unit.instance),
      set_(unit.primitives),
      is_bounds_variable_(instance_.variables.size()),
      changed_at_(instance_.variables.size()),
      plain_views_(instance_.variables.size(), kNone),
      mapped_bounds_(set_.views.size(), {{}, UINT64_MAX}) {
  const DeclaredDomains declared(instance_);
  for (VarId variable = 0; variable < instance_.variables.size(); ++variable)
    domains_.push_back(declared.shared_set(variable));
  for (const auto& [variable, range] : set_.bounds_variables) {
    is_bounds_variable_[variable] = true;
    if (domain(variable).intervals().size() > 1 || domain(variable).min() != range.low ||
        domain(variable).max() != range.high)
      domains_[variable] = std::make_shared<const ValueSet>(ValueSet({range}));
  }
  for (ViewId operand = 0; operand < 2 * set_.views.size(); operand += 2) {
    const ViewDefinition& own = view(operand);
    if (own.kind == ViewKind::kShifted && own.variable != kNone && own.argument == 0)
      plain_views_[own.variable] = operand;
  }
  for (Clause& clause : set_.clauses) {
    for (DomainLiteral& literal : clause.literals) make_half_line(literal);
  }
  for (Primitive& primitive : set_.primitives) {
    make_half_line(primitive.condition);
    const bool is_a_row = primitive.kind == Primitive::Kind::kLinearLessEqual && has_room(primitive);
    const bool ends_an_equation = is_a_row && !roles_.empty() && roles_.back() == Role::kRow &&
                                  are_an_equation(set_.primitives[roles_.size() - 1], primitive);
    if (ends_an_equation) roles_.back() = Role::kFirstHalf;
    roles_.push_back(ends_an_equation ? Role::kSecondHalf : is_a_row ? Role::kRow : Role::kOther);
  }
}

void LoweredModel::make_half_line(DomainLiteral& literal) const {
  if (literal.variable == kNone || !is_bounds_variable(literal.variable)) return;
  const ValueSet& range = domain(literal.variable);
  const ValueSet inside = literal.values.intersect(range);
  if (inside.empty()) {
    literal.values = {};
  } else {
    literal.values = inside.min() == range.min() ? ValueSet::range(kMinValue, inside.max())
                                                 : ValueSet::range(inside.min(), kMaxValue);
  }
}

bool LoweredModel::has_room(const Primitive& row) const {
  constexpr Int128 kRoomy = PrimitiveSet::kMaxMagnitude / 8;
  Int128 total = Extent{row.parameters.back(), row.parameters.back()}.magnitude();
  for (size_t term = 0; term < row.operands.size() && total <= kRoomy; ++term)
    total += row.parameters[term] * (Extent::of(bounds(row.operands[term])).magnitude() + 1);
  return total <= kRoomy;
}

bool LoweredModel::starts_an_equation(size_t primitive) const {
  return roles_[primitive] == Role::kFirstHalf && is_row(primitive + 1) &&
         are_an_equation(set_.primitives[primitive], set_.primitives[primitive + 1]);
}

void LoweredModel::write_back() {
  size_t kept = 0;
  for (size_t primitive = 0; primitive < roles_.size(); ++primitive) {
    if (!is_dropped(primitive)) std::swap(set_.primitives[kept++], set_.primitives[primitive]);
  }
  set_.primitives.resize(kept);
  std::erase_if(set_.clauses, [](const Clause& clause) { return clause.literals.empty(); });
  std::ranges::move(definitions_, std::back_inserter(set_.clauses));
  for (VarId variable = 0; variable < variable_count(); ++variable) {
    if (changed_at(variable) == 0) continue;
    instance_.constraints.push_back(
        {Membership{variable, domains_[variable]}, instance_.variables[variable].line});
    if (is_bounds_variable(variable))
      set_.bounds_variables[variable] = {domain(variable).min(), domain(variable).max()};
  }
}

Truth LoweredModel::truth_of(const DomainLiteral& literal) const {
  if (literal.variable == kNone) return literal.is(true) ? Truth::kTrue : Truth::kFalse;
  const std::vector<Interval>& allowed = literal.values.intervals();
  bool may_hold = false;
  bool may_fail = false;
  for (const auto [low, high] : domain(literal.variable).intervals()) {
    const auto next = std::ranges::lower_bound(allowed, low, {}, &Interval::high);
    may_hold |= next != allowed.end() && next->low <= high;
    may_fail |= next == allowed.end() || next->low > low || next->high < high;
    if (may_hold && may_fail) return Truth::kOpen;
  }
  return may_hold ? Truth::kTrue : Truth::kFalse;
}

bool LoweredModel::implies(const DomainLiteral& premise, const DomainLiteral& conclusion) const {
  return truth_of({premise.variable, premise.values.intersect(conclusion.values.complement())}) ==
         Truth::kFalse;
}

void LoweredModel::require(const DomainLiteral& literal) {
  const Truth truth = truth_of(literal);
  if (truth == Truth::kFalse) throw Refuted();
  if (truth == Truth::kTrue) return;
  domains_[literal.variable] =
      std::make_shared<const ValueSet>(domain(literal.variable).intersect(literal.values));
  changed_at_[literal.variable] = ++version_;
  if (!is_bounds_variable(literal.variable) || domain(literal.variable).size() == 1)
    last_decisive_change_ = version_;
}

Interval LoweredModel::bounds(ViewId operand) const {
  const ViewDefinition& own = view(operand);
  Interval plain{own.argument, own.argument};
  if (own.kind == ViewKind::kMapped) {
    auto& [known, since] = mapped_bounds_[operand / 2];
    if (std::exchange(since, changed_at(own.variable)) != changed_at(own.variable)) {
      known = {kMaxValue, kMinValue};
      for (size_t index = 0; const Value output : own.mapping->outputs) {
        if (domain(own.variable).contains((*own.mapping->inputs)[index++]))
          known = {std::min(known.low, output), std::max(known.high, output)};
      }
    }
    plain = known;
  } else if (own.kind == ViewKind::kTest) {
    const ValueSet& values = domain(own.variable);
    plain = {values.min() == own.argument && values.max() == own.argument ? 1 : 0,
             values.contains(own.argument) ? 1 : 0};
  } else if (own.variable != kNone) {
    plain = {own.at(domain(own.variable).min()), own.at(domain(own.variable).max())};
  }
  return operand % 2 == 0 ? plain : Interval{-plain.high, -plain.low};
}

DomainLiteral LoweredModel::at_most(ViewId operand, Value limit) const {
  const auto [low, high] = bounds(operand);
  if (high <= limit || low > limit) return DomainLiteral::constant(high <= limit);
  if (operand % 2 == 1) return at_most(negated(operand), -limit - 1).opposite();
  const ViewDefinition& own = view(operand);
  if (own.kind == ViewKind::kShifted) return {own.variable, ValueSet::range(kMinValue, limit - own.argument)};
  if (own.kind == ViewKind::kTest)
    return {own.variable, ValueSet::range(own.argument, own.argument).complement()};
  std::vector<Value> inputs;
  for (size_t index = 0; index < own.mapping->outputs.size(); ++index) {
    if (own.mapping->outputs[index] <= limit) inputs.push_back((*own.mapping->inputs)[index]);
  }
  return {own.variable, ValueSet::of(std::move(inputs))};
}

ViewId LoweredModel::view_of(VarId variable) {
  if (plain_views_[variable] == kNone) {
    plain_views_[variable] = 2 * static_cast<ViewId>(set_.views.size());
    set_.views.push_back({ViewKind::kShifted, variable, 0});
  }
  return plain_views_[variable];
}

ViewId LoweredModel::test_of(VarId variable, Value value) {
  for (ViewId operand = 0, end = test_views_.empty() ? 2 * static_cast<ViewId>(view_count()) : 0;
       operand < end; operand += 2) {
    if (const ViewDefinition& own = view(operand); own.kind == ViewKind::kTest)
      test_views_[{own.variable, own.argument}] = operand;
  }
  const auto [entry, is_new] =
      test_views_.try_emplace({variable, value}, 2 * static_cast<ViewId>(view_count()));
  if (is_new) set_.views.push_back({ViewKind::kTest, variable, value});
  return entry->second;
}

void LoweredModel::add_primitive(Primitive primitive) {
  set_.primitives.push_back(std::move(primitive));
  roles_.push_back(Role::kOther);
}

void LoweredModel::tidy(Clause& clause) const {
  std::ranges::stable_sort(clause.literals, {}, [&](const DomainLiteral& literal) {
    return std::pair(literal.variable,
                     is_bounds_variable(literal.variable) && literal.values.contains(kMaxValue));
  });
  std::vector<DomainLiteral> merged;
  for (DomainLiteral& literal : clause.literals) {
    if (!merged.empty() && merged.back().variable == literal.variable) {
      const DomainLiteral either{
          literal.variable,
          literal.values.complement().intersect(merged.back().values.complement()).complement()};
      if (truth_of(either) == Truth::kTrue) return clause.literals.clear();
      // The two sides of a gap stay apart.
      if (!is_bounds_variable(literal.variable) || either.values.intervals().size() <= 1) {
        merged.back() = either;
        continue;
      }
    }
    merged.push_back(std::move(literal));
  }
  clause.literals = std::move(merged);
}

void LoweredModel::propagate(Clause& clause) {
  bool holds = false;
  std::erase_if(clause.literals, [&](const DomainLiteral& literal) {
    const Truth truth = truth_of(literal);
    holds |= truth == Truth::kTrue;
    return truth == Truth::kFalse;
  });
  if (!holds && clause.literals.empty()) throw Refuted();
  if (!holds && clause.literals.size() == 1) require(clause.literals[0]);
  if (holds || clause.literals.size() == 1) clause.literals.clear();
}

void LoweredModel::add_clause(Clause clause) {
  propagate(clause);
  tidy(clause);
  if (clause.literals.size() == 1) require(clause.literals[0]);
  if (clause.literals.size() > 1) set_.clauses.push_back(std::move(clause));
}

}  // namespace becc::simplification
