#include "frontend/flatzinc/meanings.hpp"

#include <algorithm>
#include "frontend/instance/extent.hpp"

namespace becc::flatzinc {
namespace {

/// So that products of two such numbers, and the sums that they come into, fit 64 bits as before.
constexpr Value kMaxAffine = Value{1} << 30;

bool is_modest(Value value) { return -kMaxAffine <= value && value <= kMaxAffine; }
bool is_variable(const Argument& argument) { return !argument.collection && argument.atom.is_variable; }
bool is_constant(const Argument& argument) { return !argument.collection && !argument.atom.is_variable; }

/// The variable that a reified call compares with constants, and the values for which it holds.
std::optional<std::pair<Atom, ValueSet>> tested_values(const Call& call) {
  const std::vector<Argument>& all = call.arguments;
  if (call.predicate == "bool_not" && all.size() == 2 && is_variable(all[0]))
    return std::pair(all[0].atom, ValueSet::range(0, 0));
  if (all.size() != 3) return std::nullopt;
  if (call.predicate == "set_in_reif" && is_variable(all[0]) && all[1].collection &&
      !all[1].collection->is_array)
    return std::pair(all[0].atom, all[1].collection->sets.front());
  const bool is_left = is_variable(all[0]) && is_constant(all[1]);
  if (!is_left && !(is_constant(all[0]) && is_variable(all[1]))) return std::nullopt;
  const Atom variable = all[is_left ? 0 : 1].atom;
  const Value value = all[is_left ? 1 : 0].atom.value;
  if (call.predicate == "int_eq_reif") return std::pair(variable, ValueSet::range(value, value));
  if (call.predicate == "int_ne_reif") return std::pair(variable, ValueSet::range(value, value).complement());
  if (call.predicate != "int_le_reif" && call.predicate != "int_lt_reif") return std::nullopt;
  const Value gap = call.predicate == "int_lt_reif" ? 1 : 0;
  return std::pair(
      variable, is_left ? ValueSet::range(kMinValue, value - gap) : ValueSet::range(value + gap, kMaxValue));
}

Expr test_of(const Expr& variable, const ValueSet& values, const ValueSet& domain) {
  const ValueSet inside = domain.intersect(values);
  const ValueSet outside = domain.intersect(values.complement());
  if (inside.empty() || outside.empty()) return constant(inside.empty() ? 0 : 1);
  if (inside.size() == 1) return call(Op::kEq, variable, constant(inside.min()));
  if (outside.size() == 1) return call(Op::kNe, variable, constant(outside.min()));
  if (inside.max() < outside.min()) return call(Op::kLe, variable, constant(inside.max()));
  return outside.max() < inside.min() ? call(Op::kGe, variable, constant(inside.min()))
                                      : is_in(variable, inside);
}

}  // namespace

ValueSet Meanings::Affine::preimage(const ValueSet& values) const {
  const auto clamped = [](Int128 value) {
    return static_cast<Value>(std::clamp<Int128>(value, kMinValue, kMaxValue));
  };
  std::vector<Interval> inputs;
  for (const auto [low, high] : values.intervals()) {
    const Int128 first = divided_up(Int128{scale > 0 ? low : high} - offset, scale);
    const Int128 last = divided_down(Int128{scale > 0 ? high : low} - offset, scale);
    if (first <= last) inputs.push_back({clamped(first), clamped(last)});
  }
  return ValueSet(std::move(inputs));
}

Meanings::Meanings(Program& program, std::span<const Atom> searched, Instance& instance) : program_(program) {
  for (size_t variable = 0; variable < program.variables.size(); ++variable) roles_.push_back({variable});
  const auto keep = [&](std::span<const Atom> atoms) {
    for (const Atom atom : atoms) {
      if (atom.is_variable) roles_[root_of(atom.number())].stays = true;
    }
  };
  for (const Output& output : program.outputs) keep(output.cells);
  std::erase_if(program.calls, [&](const Call& each) { return try_as_alias(each); });
  keep(searched);
  if (program.objective) keep({&*program.objective, 1});
  for (const Call& each : program.calls) {
    if (each.predicate == "becc_table" && !each.arguments.empty() && each.arguments[0].collection)
      keep(each.arguments[0].collection->atoms);
  }
  std::erase_if(program.calls, [&](const Call& each) { return try_as_affine(each); });
  std::erase_if(program.calls, [&](const Call& each) { return try_as_test(each); });
  declare(instance);
}

size_t Meanings::root_of(size_t variable) {
  while (roles_[variable].same_as != variable)
    variable = roles_[variable].same_as = roles_[roles_[variable].same_as].same_as;
  return variable;
}

bool Meanings::try_as_alias(const Call& call) {
  if ((call.predicate != "bool2int" && call.predicate != "int_eq" && call.predicate != "bool_eq") ||
      call.arguments.size() != 2 || !std::ranges::all_of(call.arguments, is_variable))
    return false;
  size_t kept = root_of(call.arguments[0].atom.number());
  size_t other = root_of(call.arguments[1].atom.number());
  if (roles_[other].stays) std::swap(kept, other);
  if (roles_[other].stays) return kept == other;
  roles_[other].same_as = kept;
  program_.variables[kept].domain =
      program_.variables[kept].domain.intersect(program_.variables[other].domain);
  return true;
}

/// `a * x + b * y = c` defines y if b divides the others. The later variable is tried first.
bool Meanings::try_as_affine(const Call& call) {
  if (call.predicate != "int_lin_eq" || call.arguments.size() != 3 || !is_constant(call.arguments[2]))
    return false;
  const std::span<const Atom> factors = call.arguments[0].atoms();
  const std::span<const Atom> terms = call.arguments[1].atoms();
  const Value total = call.arguments[2].atom.value;
  const auto is_factor = [](Atom atom) {
    return !atom.is_variable && atom.value != 0 && is_modest(atom.value);
  };
  if (factors.size() != 2 || terms.size() != 2 || !is_modest(total) ||
      !std::ranges::all_of(factors, is_factor) || !std::ranges::all_of(terms, &Atom::is_variable))
    return false;
  const size_t later = terms[0].value > terms[1].value ? 0 : 1;
  return std::ranges::any_of(std::array{later, 1 - later}, [&](size_t side) {
    const Value own = factors[side].value;
    const Value other = factors[1 - side].value;
    if (other % own != 0 || total % own != 0) return false;
    const auto [source, scale, offset] = affine_of(root_of(terms[1 - side].number()));
    return try_to_substitute(root_of(terms[side].number()),
                             {source, -other / own * scale, total / own - other / own * offset});
  });
}

/// A Boolean is left alone, since it may be needed as a predicate.
bool Meanings::try_to_substitute(size_t variable, const Affine& value) {
  const auto is_narrow = [](const DeclaredVariable& each) {
    return !each.is_unbounded && !each.domain.empty() && is_modest(each.domain.min()) &&
           is_modest(each.domain.max());
  };
  const DeclaredVariable& own = program_.variables[variable];
  DeclaredVariable& source = program_.variables[value.source];
  if (variable == value.source || roles_[variable].stays || roles_[variable].affine || !is_narrow(own) ||
      !is_narrow(source) || !is_modest(value.scale) || !is_modest(value.offset) ||
      (own.domain.min() >= 0 && own.domain.max() <= 1))
    return false;
  source.domain = source.domain.intersect(value.preimage(own.domain));
  roles_[value.source].stays = true;
  roles_[variable].affine = value;
  return true;
}

bool Meanings::try_as_test(const Call& call) {
  if (call.arguments.empty() || !is_variable(call.arguments.back())) return false;
  std::optional<std::pair<Atom, ValueSet>> tested = tested_values(call);
  if (!tested) return false;
  const size_t flag = root_of(call.arguments.back().atom.number());
  const Affine term = affine_of(root_of(tested->first.number()));
  const size_t subject = term.source;
  if (flag == subject || roles_[flag].stays || roles_[flag].test || roles_[subject].test ||
      program_.variables[flag].domain != ValueSet::range(0, 1))
    return false;
  roles_[subject].stays = true;
  roles_[flag].test.emplace(subject, term.preimage(tested->second));
  return true;
}

void Meanings::declare(Instance& instance) {
  std::map<ValueSet, SharedValueSet> domains;
  terms_.resize(roles_.size());
  for (size_t variable = 0; variable < roles_.size(); ++variable) {
    if (root_of(variable) != variable || roles_[variable].test || roles_[variable].affine) continue;
    auto& [name, domain, line, is_unbounded, is_boolean, is_introduced] = program_.variables[variable];
    if (domain.empty()) {
      instance.constraints.push_back({Intension{constant(0)}, line});
      domain = ValueSet::range(0, 0);
    }
    SharedValueSet& shared = domains[domain];
    if (!shared) shared = std::make_shared<const ValueSet>(domain);
    terms_[variable] = Expr::variable(instance.declare(std::string(name), shared, line));
  }
  for (size_t variable = 0; variable < roles_.size(); ++variable) {
    if (const auto& test = roles_[variable].test)
      terms_[variable] = test_of(terms_[test->first], test->second, program_.variables[test->first].domain);
    if (const auto& affine = roles_[variable].affine) {
      Expr& term = terms_[variable] = terms_[affine->source];
      if (affine->scale != 1) term = call(Op::kMul, std::move(term), constant(affine->scale));
      if (affine->offset != 0) term = call(Op::kAdd, std::move(term), constant(affine->offset));
    }
  }
  for (size_t variable = 0; variable < roles_.size(); ++variable) {
    if (root_of(variable) != variable) terms_[variable] = terms_[root_of(variable)];
    if (program_.variables[variable].is_unbounded) instance.directives.unbounded.push_back(terms_[variable]);
  }
}

}  // namespace becc::flatzinc
