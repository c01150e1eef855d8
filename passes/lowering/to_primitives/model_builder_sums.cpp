// The model builder's linear forms: as literals, clauses, tables or sums, whichever is the simplest that they
// fit.
#include <numeric>

#include "passes/lowering/to_primitives/model_builder.hpp"

namespace becc::lowering {
namespace {

Value common_divisor(const LinearForm& form) {
  Value divisor = 0;
  for (const LinearForm::Term& term : form.terms) divisor = std::gcd(divisor, term.coefficient);
  return std::max<Value>(divisor, 1);
}

/// With the constant rounded up, which keeps the meaning of `form <= 0`.
LinearForm divided(LinearForm form, Value divisor) {
  for (LinearForm::Term& term : form.terms) term.coefficient /= divisor;
  form.constant = static_cast<Value>(divided_up(form.constant, divisor));
  return form;
}

NegatedEnforcement with(NegatedEnforcement unless, DomainLiteral more) {
  unless.push_back(std::move(more));
  return unless;
}

}  // namespace

LinearForm& LinearForm::add(const LinearForm& other, Value factor) {
  for (const auto [operand, coefficient] : other.terms)
    terms.push_back({operand, checked_multiply(coefficient, factor)});
  constant = checked_add(constant, checked_multiply(other.constant, factor));
  return *this;
}

LinearForm& LinearForm::tidy() {
  std::ranges::sort(terms, {}, &Term::operand);
  size_t kept = 0;
  for (const Term term : terms) {
    if (kept > 0 && terms[kept - 1].operand == term.operand) {
      terms[kept - 1].coefficient = checked_add(terms[kept - 1].coefficient, term.coefficient);
    } else {
      terms[kept++] = term;
    }
  }
  terms.resize(kept);
  std::erase_if(terms, [](const Term& term) { return term.coefficient == 0; });
  return *this;
}

LinearForm ModelBuilder::form_of(ViewId operand) {
  const ViewDefinition own = view(operand);
  const Value sign = operand % 2 == 0 ? 1 : -1;
  if (const auto [low, high] = bounds(operand); low == high) return {{}, low};
  if (own.kind == ViewDefinition::Kind::kShifted)
    return {{{shifted(own.variable), sign}}, sign * own.argument};
  return {{{operand & ~1U, sign}}, 0};
}

Extent ModelBuilder::extent(const LinearForm& form) const {
  Extent total{0, 0};
  for (const auto [operand, coefficient] : form.terms)
    total = total + Extent::of(bounds(operand)) * Extent{coefficient, coefficient};
  if (form.terms.size() == 2) {
    if (const auto limit = limits_.find(form.terms); limit != limits_.end())
      total.high = std::max(total.low, std::min(total.high, limit->second));
  }
  return total + Extent{form.constant, form.constant};
}

std::optional<DomainLiteral> ModelBuilder::as_literal(const LinearForm& form, const ValueSet& values) const {
  if (form.terms.empty()) return DomainLiteral::constant(values.contains(form.constant));
  if (form.terms.size() > 1) return std::nullopt;
  const auto [operand, coefficient] = form.terms[0];
  const Int128 scale = std::abs(coefficient);
  const auto clamped = [](Int128 value) {
    return static_cast<Value>(std::clamp<Int128>(value, kMinValue, kMaxValue));
  };
  std::vector<Interval> allowed;
  for (const auto [low, high] : values.intervals()) {
    allowed.push_back(
        {low == kMinValue ? low : clamped(divided_up(Int128{low} - form.constant, scale)),
         high == kMaxValue ? high : clamped(divided_down(Int128{high} - form.constant, scale))});
  }
  return literal_on(coefficient > 0 ? operand : negated(operand), ValueSet(std::move(allowed)));
}

Primitive ModelBuilder::sum_primitive(Primitive::Kind kind, const LinearForm& form) const {
  Primitive primitive{kind, {}};
  Int128 above = std::abs(form.constant);
  Int128 below = above;
  for (const auto [operand, coefficient] : form.terms) {
    primitive.operands.push_back(coefficient > 0 ? operand : negated(operand));
    primitive.parameters.push_back(std::abs(coefficient));
    const auto [low, high] = Extent::of(bounds(operand)) * Extent{coefficient, coefficient};
    above += std::max<Int128>(high, 0);
    below -= std::min<Int128>(low, 0);
    if (std::max({above, below, high - low}) > PrimitiveSet::kMaxTotal) refuse_overflow();
  }
  primitive.parameters.push_back(-form.constant);
  return primitive;
}

/// If it holds as soon as any one term is below its greatest value.
bool ModelBuilder::try_as_clause(const LinearForm& form, const NegatedEnforcement& unless) {
  Int128 excess = form.constant;
  for (const auto [operand, coefficient] : form.terms)
    excess += (Extent::of(bounds(operand)) * Extent{coefficient, coefficient}).high;
  if (std::ranges::any_of(form.terms,
                          [&](const LinearForm::Term& term) { return std::abs(term.coefficient) < excess; }))
    return false;
  NegatedEnforcement clause = unless;
  for (const auto [operand, coefficient] : form.terms) {
    const ViewId term = coefficient > 0 ? operand : negated(operand);
    clause.push_back(literal_on(term, ValueSet::range(kMinValue, bounds(term).high - 1)));
  }
  if (excess > 0) add_clause(std::move(clause));
  return true;
}

void ModelBuilder::add_at_most_zero(const LinearForm& given, const NegatedEnforcement& unless) {
  const LinearForm form = divided(given, common_divisor(given));
  if (std::optional<DomainLiteral> alone = as_literal(form, ValueSet::range(kMinValue, 0)))
    return add_clause(with(unless, std::move(*alone)));
  const Extent own = extent(form);
  if (own.high <= 0) return;
  if (own.low > 0) return add_clause(unless);
  if (!try_as_clause(form, unless)) add(sum_primitive(Primitive::Kind::kLinearLessEqual, form), unless);
  if (unless.empty() && form.terms.size() == 2) limits_[form.terms] = -Int128{form.constant};
}

/// An equation between two variables whose single values matter.
bool ModelBuilder::try_on_values(const LinearForm& form, const NegatedEnforcement& unless) {
  if (form.terms.size() != 2) return false;
  const Scope scope{view(form.terms[0].operand).variable, view(form.terms[1].operand).variable};
  const auto is_enumerated = [&](VarId variable) {
    return variable < enumerated_.size() && enumerated_[variable];
  };
  if (scope[0] == scope[1] ||
      !std::ranges::all_of(
          scope,
          [&](VarId variable) { return is_enumerated(variable) || choice_.may_enumerate(variable); }) ||
      !std::ranges::any_of(scope, [&](VarId variable) {
        return choice_.is_valued(variable) || (!unless.empty() && value_set(variable).size() <= kOneWord);
      }))
    return false;
  const bool first_is_plain = is_injective(form.terms[0].operand);
  const LinearForm plain{{form.terms[first_is_plain ? 0 : 1]}, 0};
  const LinearForm other = plain.minus(form);
  if (!is_injective(plain.terms[0].operand) || (!is_injective(other.terms[0].operand) && !unless.empty()))
    return false;
  if (is_injective(other.terms[0].operand)) {
    add({Primitive::Kind::kEqual, {enumerated_view_for(plain), enumerated_view_for(other)}}, unless);
    return true;
  }
  const ViewDefinition function = view(other.terms[0].operand);
  const VarId result = view(plain.terms[0].operand).variable;
  if (value_set(result).size() == 1) return false;
  std::vector<Value> cells;
  for (const Value input : *builder_.values(function.variable)) {
    const Value output =
        checked_add(checked_multiply(function.at(input), other.terms[0].coefficient), other.constant);
    const DomainLiteral match = *as_literal(plain, ValueSet::range(output, output));
    if (!match.is(false)) cells.insert(cells.end(), {input, match.values.min()});
  }
  builder_.add({{function.variable, result}, std::make_shared<const Tuples>(Tuples::of(2, cells))});
  return true;
}

void ModelBuilder::add_zero(const LinearForm& given, const NegatedEnforcement& unless) {
  const Value divisor = common_divisor(given);
  if (given.constant % divisor != 0 || !extent(given).contains(0)) return add_clause(unless);
  const LinearForm form = divided(given, divisor);
  if (std::optional<DomainLiteral> alone = as_literal(form, ValueSet::range(0, 0)))
    return add_clause(with(unless, std::move(*alone)));
  const NegatedEnforcement one = unless.size() > 1 ? NegatedEnforcement{any_of(unless)} : unless;
  if (try_on_values(form, one)) return;
  add_at_most_zero(form, one);
  add_at_most_zero(form.times(-1), one);
}

void ModelBuilder::add_not_zero(const LinearForm& given, const NegatedEnforcement& unless) {
  const Value divisor = common_divisor(given);
  if (given.constant % divisor != 0 || !extent(given).contains(0)) return;
  const LinearForm form = divided(given, divisor);
  if (std::optional<DomainLiteral> alone = as_literal(form, ValueSet::range(0, 0).complement()))
    return add_clause(with(unless, std::move(*alone)));
  if (extent(form).high == 0) return add_at_most_zero(form.plus(1), unless);
  if (extent(form).low == 0) return add_at_most_zero(form.times(-1).plus(1), unless);
  for (const LinearForm::Term& term : form.terms) {
    if (const VarId variable = view(term.operand).variable;
        form.terms.size() == 2 && choice_.may_enumerate(variable))
      enumerate_domain(variable);
  }
  add(sum_primitive(Primitive::Kind::kLinearNotEqual, form), unless);
}

std::optional<ViewId> ModelBuilder::as_view(const LinearForm& form, bool may_map) {
  if (form.terms.empty()) return constant(form.constant);
  if (form.terms.size() > 1) return std::nullopt;
  const auto [operand, coefficient] = form.terms[0];
  const ViewDefinition own = view(operand);
  if (std::abs(coefficient) == 1 && (own.kind == ViewDefinition::Kind::kShifted || form.constant == 0)) {
    const ViewId moved = form.constant == 0 ? operand : shifted(own.variable, coefficient * form.constant);
    return coefficient == 1 ? moved : negated(moved);
  }
  if (!may_map && own.kind == ViewDefinition::Kind::kShifted && !choice_.may_enumerate(own.variable))
    return std::nullopt;
  std::vector<Value> outputs;
  for (const Value input : *builder_.values(own.variable))
    outputs.push_back(checked_add(checked_multiply(own.at(input), coefficient), form.constant));
  return mapped(own.variable, std::move(outputs));
}

ViewId ModelBuilder::operand_for(const LinearForm& form) {
  if (const std::optional<ViewId> direct = as_view(form, false)) return *direct;
  const LinearForm bare{form.terms, 0};
  if (!sums_.contains(bare)) {
    const ViewId sum = shifted(add_variable(extent(bare)));
    add_zero(bare.minus(form_of(sum)));
    sums_[bare] = sum;
  }
  return *as_view(form_of(sums_[bare]).plus(form.constant), false);
}

ViewId ModelBuilder::enumerated_view_for(const LinearForm& form) {
  std::optional<ViewId> operand = as_view(form, true);
  if (operand && !is_injective(*operand)) {
    const ViewDefinition function = view(*operand);
    const VarId result = builder_.add_auxiliary(values_of(*operand));
    std::vector<Value> cells;
    for (const Value input : *builder_.values(function.variable))
      cells.insert(cells.end(), {input, function.at(input) * (*operand % 2 == 0 ? 1 : -1)});
    builder_.add({{function.variable, result}, std::make_shared<const Tuples>(Tuples::of(2, cells))});
    operand = shifted(result);
  }
  if (!operand) operand = operand_for(form);
  enumerate_domain(view(*operand).variable);
  return *operand;
}

}  // namespace becc::lowering
