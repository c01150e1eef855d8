// A predicate that must hold is posted under enforcement literals. One whose truth is needed gets a literal
// that is tied to it both ways, so that the literal is a function of the variables.
#include "frontend/text/stop.hpp"
#include "passes/lowering/to_primitives/flattener.hpp"
#include "passes/lowering/to_primitives/totality.hpp"
#include "runtime/parameters/parameters.hpp"

namespace becc::lowering {
namespace {

/// Calls `visit(operand, truth)` for what a conjunction or a disjunction with that truth says of each
/// operand.
template <class Visit>
void for_each_part(const Expr& junction, bool truth, const Visit& visit) {
  for (const Expr& operand : junction.operands)
    visit(operand, junction.op == Op::kImp && &operand == junction.operands.data() ? !truth : truth);
}

bool is_junction(Op op) { return op == Op::kAnd || op == Op::kOr || op == Op::kImp; }

/// Whether one part is enough.
bool is_disjunction(Op op, bool truth) { return is_junction(op) && (op == Op::kAnd) != truth; }

DomainLiteral with_truth(const DomainLiteral& literal, bool truth) {
  return truth ? literal : literal.opposite();
}

NegatedEnforcement with(NegatedEnforcement unless, std::initializer_list<DomainLiteral> more) {
  unless.insert(unless.end(), more);
  return unless;
}

}  // namespace

size_t Flattener::Hash::operator()(const Expr& term) const {
  constexpr size_t kOddMultiplier = 0x9e3779b97f4a7c15;
  size_t hash = static_cast<size_t>(term.value) * 64 + static_cast<size_t>(term.op);
  for (const Expr& operand : term.operands) hash = std::rotl(hash, 23) * kOddMultiplier + (*this)(operand);
  return hash;
}

void Flattener::require(const Expr& predicate) {
  heed_stop();
  if (predicate.op == Op::kAnd) {
    for (const Expr& part : predicate.operands) require(part);
  } else if (try_as_wide_definition(predicate)) {
    return;
  } else if (choice_.suits_a_table(predicate)) {
    builder_.require(predicate);
  } else if (has_partial_term(predicate)) {
    post(totalized(as_predicate(predicate)), true, {});
  } else if (!try_as_definition(predicate)) {
    post(predicate, true, {});
  }
}

void Flattener::require_sum(Terms terms, Condition condition) {
  if (terms.empty()) terms.push_back(constant(0));
  require(condition.on(Expr::call(Op::kAdd, std::move(terms))));
}

void Flattener::require(const LinearForm& subject, const Condition& condition) {
  if (!condition.operand.is_set())
    return post_comparison(subject.minus(form(condition.operand)), condition.op, {});
  if (const std::optional<ValueSet> members = condition.operand.constant_members())
    return post_membership(subject, values_allowed_by(condition.op, *members), {});
  const VarId variable = model_.add_variable(model_.extent(subject));
  model_.add_zero(subject.minus(linear(Expr::variable(variable))));
  require(condition.on(Expr::variable(variable)));
}

/// In `y = f(x)`, y serves as the variable that f would get.
bool Flattener::try_as_definition(const Expr& equation) {
  if ((equation.op != Op::kEq && equation.op != Op::kIff) || equation.operands.size() != 2) return false;
  const bool left_defined =
      equation.operands[0].is_variable() || lone_variable(equation.operands[0]) != kNone;
  const Expr& result = equation.operands[left_defined ? 0 : 1];
  const Expr& function = equation.operands[left_defined ? 1 : 0];
  if (is_predicate(function.op) && !literals_.contains(function) && lone_variable(result) != kNone) {
    if (equation.op == Op::kEq) post(is_index(result, 2), true, {});
    const DomainLiteral holds = literal(result);
    post(function, true, {holds.opposite()});
    post(function, false, {holds});
    literals_.emplace(function, holds);
    return true;
  }
  if (equation.op == Op::kIff || (function.op != Op::kMin && function.op != Op::kMax) ||
      forms_.contains(function))
    return false;
  const Value sign = function.op == Op::kMax ? 1 : -1;
  maximum(linear_each(function.operands, sign), linear(result).times(sign));
  forms_.emplace(function, linear(result));
  return true;
}

void Flattener::post(const Expr& predicate, bool truth, const NegatedEnforcement& unless) {
  const Terms& operands = predicate.operands;
  if (const std::optional<DomainLiteral> unary = unary_literal(predicate))
    return model_.add_clause(with(unless, {with_truth(*unary, truth)}));
  if (!is_predicate(predicate.op)) return post(as_predicate(predicate), truth, unless);
  if (predicate.op == Op::kNot) return post(operands[0], !truth, unless);
  if (is_disjunction(predicate.op, truth)) return post_options(predicate, truth, unless);
  if (is_junction(predicate.op)) {
    const NegatedEnforcement shared = unless.size() > params.enforcement_max_copied && operands.size() > 1
                                          ? NegatedEnforcement{model_.any_of(unless)}
                                          : unless;
    return for_each_part(predicate, truth, [&](const Expr& part, bool own) { post(part, own, shared); });
  }
  if (is_compound_comparison(predicate)) {
    model_.expect(predicate.op == Op::kNe ? pairs_among(operands.size()) : 0);
    return post(spelled_out(predicate), truth, unless);
  }
  if (is_logical(predicate.op)) {
    // The last operand must make up the parity of the others.
    const DomainLiteral odd = operands.size() == 2
                                  ? literal(operands[0])
                                  : literal(Expr::call(Op::kXor, {operands.begin(), operands.end() - 1}));
    const bool agrees = (predicate.op == Op::kIff) == truth;
    post(operands.back(), agrees, with(unless, {odd.opposite()}));
    return post(operands.back(), !agrees, with(unless, {odd}));
  }
  if (choice_.suits_a_function_table(predicate, false))
    return model_.add_clause(with(unless, {with_truth(literal(predicate), truth)}));
  const Op op = truth ? predicate.op : opposite(predicate.op);
  if (operands[1].is_set())
    return post_membership(linear(operands[0]), values_allowed_by(op, *operands[1].constant_members()),
                           unless);
  post_comparison(linear(operands[0]).minus(linear(operands[1])), op, unless);
}

/// Of an inequality, if the bounds of its sides settle it.
std::optional<bool> Flattener::truth_by_bounds(const Expr& predicate) const {
  if (predicate.op < Op::kLt || predicate.op > Op::kGt || predicate.operands.size() != 2 ||
      has_partial_term(predicate))
    return std::nullopt;
  return settled_truth(predicate.op, extent(predicate.operands[0]) - extent(predicate.operands[1]));
}

/// One option can be posted under the others, which saves it a literal.
void Flattener::post_options(const Expr& junction, bool truth, NegatedEnforcement unless) {
  std::vector<std::pair<const Expr*, bool>> complex;
  const std::function<void(const Expr&, bool)> gather = [&](const Expr& option, bool own) {
    if (const std::optional<DomainLiteral> unary = unary_literal(option)) {
      unless.push_back(with_truth(*unary, own));
    } else if (option.op == Op::kNot) {
      gather(option.operands[0], !own);
    } else if (is_disjunction(option.op, own)) {
      for_each_part(option, own, gather);
    } else if (const std::optional<bool> known = truth_by_bounds(option)) {
      unless.push_back(DomainLiteral::constant(*known == own));
    } else {
      complex.emplace_back(&option, own);
    }
  };
  for_each_part(junction, truth, gather);
  std::erase_if(unless, [](const DomainLiteral& each) { return each.is(false); });
  if (std::ranges::any_of(unless, [&](const DomainLiteral& each) {
        return model_.literal(each.variable, each.values).is(true);
      }))
    return;
  const bool posts_last = complex.size() == 1 || (complex.size() == 2 && unless.empty());
  for (const auto& [option, own] : std::span(complex).first(complex.size() - (posts_last ? 1 : 0)))
    unless.push_back(with_truth(literal(*option), own));
  posts_last ? post(*complex.back().first, complex.back().second, unless)
             : model_.add_clause(std::move(unless));
}

void Flattener::post_comparison(const LinearForm& difference, Op op, const NegatedEnforcement& unless) {
  switch (op) {
    case Op::kLe: return model_.add_at_most_zero(difference, unless);
    case Op::kLt: return model_.add_at_most_zero(difference.plus(1), unless);
    case Op::kGe: return model_.add_at_most_zero(difference.times(-1), unless);
    case Op::kGt: return model_.add_at_most_zero(difference.times(-1).plus(1), unless);
    case Op::kEq: return model_.add_zero(difference, unless);
    default: return model_.add_not_zero(difference, unless);
  }
}

void Flattener::post_membership(const LinearForm& subject, const ValueSet& values,
                                const NegatedEnforcement& unless) {
  if (const std::optional<DomainLiteral> alone = model_.as_literal(subject, values))
    return model_.add_clause(with(unless, {*alone}));
  if (values.intervals().size() != 1)
    return model_.add_clause(with(unless, {model_.literal_on(model_.operand_for(subject), values)}));
  const Extent own = model_.extent(subject);
  if (own.high > values.max()) post_comparison(subject.plus(-values.max()), Op::kLe, unless);
  if (own.low < values.min()) post_comparison(subject.plus(-values.min()), Op::kGe, unless);
}

/// Nothing unless it has at most one variable, and is plain or that variable can be enumerated.
std::optional<DomainLiteral> Flattener::unary_literal(const Expr& predicate) {
  if (predicate.is_constant()) return DomainLiteral::constant(predicate.value == 1);
  if (predicate.is_variable()) return model_.literal(predicate.id(), ValueSet::range(1, 1));
  if (const std::optional<std::pair<VarId, ValueSet>> bound = as_unary_table(predicate))
    return model_.literal(bound->first, bound->second);
  const VarId variable = lone_variable(predicate);
  if (variable == kNone || !choice_.may_enumerate(variable)) return std::nullopt;
  assignment_.resize(std::max<size_t>(assignment_.size(), variable + 1));
  std::vector<Value> allowed;
  for (const Value value : *builder_.values(variable)) {
    assignment_[variable] = value;
    if (evaluate(predicate, assignment_) == 1) allowed.push_back(value);
  }
  return model_.literal(variable, ValueSet::of(std::move(allowed)));
}

DomainLiteral Flattener::literal(const Expr& predicate) {
  if (std::optional<DomainLiteral> unary = unary_literal(predicate)) return std::move(*unary);
  if (predicate.op == Op::kNot) return literal(predicate.operands[0]).opposite();
  if (const auto known = literals_.find(predicate); known != literals_.end()) return known->second;
  DomainLiteral defined = define_literal(predicate);
  return literals_.emplace(predicate, std::move(defined)).first->second;
}

DomainLiteral Flattener::define_literal(const Expr& predicate) {
  const Terms& operands = predicate.operands;
  if (!is_predicate(predicate.op)) return literal(as_predicate(predicate));
  if (choice_.suits_a_function_table(predicate, false))
    return model_.literal(builder_.variable_for(predicate), ValueSet::range(1, 1));
  if (is_junction(predicate.op)) {
    const bool truth = predicate.op != Op::kAnd;
    std::vector<DomainLiteral> options;
    for_each_part(predicate, truth,
                  [&](const Expr& part, bool own) { options.push_back(with_truth(literal(part), own)); });
    return with_truth(model_.any_of(std::move(options)), truth);
  }
  if (is_compound_comparison(predicate)) {
    model_.expect(predicate.op == Op::kNe ? pairs_among(operands.size()) : 0);
    return literal(spelled_out(predicate));
  }
  if (is_logical(predicate.op)) {
    DomainLiteral odd = DomainLiteral::constant(predicate.op == Op::kIff);
    for (const Expr& operand : operands) odd = parity(odd, literal(operand));
    return odd;
  }
  const LinearForm left = linear(operands[0]);
  if (!operands[1].is_set()) return comparison_literal(left.minus(linear(operands[1])), predicate.op);
  const ValueSet values = values_allowed_by(predicate.op, *operands[1].constant_members());
  const std::optional<DomainLiteral> alone = model_.as_literal(left, values);
  return alone ? *alone : model_.literal_on(model_.operand_for(left), values);
}

DomainLiteral Flattener::comparison_literal(const LinearForm& difference, Op op) {
  if (std::optional<DomainLiteral> alone =
          model_.as_literal(difference, values_allowed_by(op, ValueSet::range(0, 0))))
    return std::move(*alone);
  // One spelling, so that a comparison, its mirror and its negation share a literal.
  if (difference.terms.front().coefficient < 0) return comparison_literal(difference.times(-1), mirrored(op));
  if (op == Op::kLt) return comparison_literal(difference.plus(1), Op::kLe);
  if (op != Op::kLe && op != Op::kEq) return comparison_literal(difference, opposite(op)).opposite();
  const Extent own = model_.extent(difference);
  if (op == Op::kLe ? own.high <= 0 || own.low > 0 : !own.contains(0))
    return DomainLiteral::constant(op == Op::kLe && own.high <= 0);
  const auto [entry, is_new] = comparisons_.try_emplace({difference, op == Op::kLe});
  if (is_new) {
    entry->second = model_.add_boolean();
    post_comparison(difference, op, {entry->second.opposite()});
    post_comparison(difference, opposite(op), {entry->second});
  }
  return entry->second;
}

DomainLiteral Flattener::parity(const DomainLiteral& a, const DomainLiteral& b) {
  if (a.variable == kNone) return with_truth(b, a.is(false));
  if (b.variable == kNone) return with_truth(a, b.is(false));
  DomainLiteral odd = model_.add_boolean();
  for (const bool first : {false, true}) {
    for (const bool second : {false, true})
      model_.add_clause({with_truth(a, !first), with_truth(b, !second), with_truth(odd, first != second)});
  }
  return odd;
}

}  // namespace becc::lowering
