#include "passes/lowering/to_primitives/choice.hpp"

#include "frontend/instance/extent.hpp"
#include "frontend/text/stop.hpp"
#include "runtime/parameters/parameters.hpp"

namespace becc::lowering {
namespace {

constexpr VarId kSeveral = kNone - 1;

/// kNone for no variable.
VarId variables_in(const Expr& term) {
  VarId found = term.is_variable() ? term.id() : kNone;
  for (const Expr& operand : term.operands) {
    const VarId own = variables_in(operand);
    if (own != kNone && found != kNone && own != found) return kSeveral;
    found = std::min(found, own);
  }
  return found;
}

/// A weighted sum of functions of one variable, and of predicates.
bool is_linear(const Expr& term) {
  if (variables_in(term) != kSeveral || is_predicate(term.op)) return true;
  const bool is_scaled =
      term.op == Op::kMul && std::ranges::count(term.operands, false, &Expr::is_constant) <= 1;
  return (is_scaled || term.op == Op::kAdd || term.op == Op::kSub || term.op == Op::kNeg) &&
         std::ranges::all_of(term.operands, is_linear);
}

VariableBounds bounds_in(const TableBuilder& builder) {
  return [&builder](VarId variable) {
    return Interval{builder.value_set(variable).min(), builder.value_set(variable).max()};
  };
}

bool is_inequality(Op op) { return op >= Op::kLt && op <= Op::kGt; }

bool has_only_inequalities(const Expr& predicate) {
  if (is_logical(predicate.op)) return std::ranges::all_of(predicate.operands, has_only_inequalities);
  return is_inequality(predicate.op) || predicate.is_variable();
}

/// Whether two operands share a variable, so that splitting them would lose propagation.
bool is_entangled(const Expr& term, size_t variables) {
  size_t in_operands = 0;
  for (const Expr& operand : term.operands) in_operands += scope_of(operand).size();
  return in_operands > variables;
}

}  // namespace

VarId lone_variable(const Expr& term) {
  const VarId found = variables_in(term);
  return found == kSeveral ? kNone : found;
}

RepresentationChoice::RepresentationChoice(const Instance& instance,
                                           const std::vector<Constraint>& constraints,
                                           const TableBuilder& builder, bool allows_tables)
    : builder_(builder), allows_tables_(allows_tables), in_table_(instance.variables.size()) {
  for (const Constraint& constraint : instance.constraints) {
    if (!std::holds_alternative<Extension>(constraint.form)) continue;
    for (const VarId variable : variables_of(constraint)) in_table_[variable] = true;
  }
  valued_ = in_table_;
  for (const SearchHint& hint : instance.directives.search) {
    if (!hint.picks_inner_values()) continue;
    for (const VarId variable : hint.variables) valued_[variable] = true;
  }
  const auto note = [&](const Terms& terms) {
    for (const Expr& term : terms) {
      if (const VarId variable = lone_variable(term); variable != kNone) valued_[variable] = true;
    }
  };
  for (const Constraint& constraint : constraints) {
    heed_stop();
    std::visit(
        [&]<class Form>(const Form& form) {
          if constexpr (is_one_of<Form, Regular, Precedence, Count, NValues, Cardinality, Channel, BinPacking,
                                  Circuit>)
            note(form.list);
          if constexpr (std::is_same_v<Form, Channel>) note(form.inverse);
          if constexpr (std::is_same_v<Form, Lookup>) note(form.indices);
          if constexpr (std::is_same_v<Form, NoOverlap>) pairs_of_tasks_ += pairs_among(form.origins.size());
          if constexpr (std::is_same_v<Form, OneHot>) note({form.position});
        },
        constraint.form);
  }
  find_overlapping_predicates(constraints);
  // Twice, since one allDifferent that needs values decides for those that share its variables.
  for (int round = 0; round < 2; ++round) {
    for (const Constraint& constraint : constraints) {
      const auto* const form = std::get_if<AllDifferent>(&constraint.form);
      if (form != nullptr && !suits_bounds(*form)) note(form->list);
    }
  }
}

/// Tables on nearly the same variables are joined or share a factor, and so prune more than apart. Two
/// predicates overlap if they share two variables or more, and neither has over one besides.
void RepresentationChoice::find_overlapping_predicates(const std::vector<Constraint>& constraints) {
  double budget = params.tabulate_overlapping_total;
  std::map<Scope, std::vector<Scope>> by_part;
  for (const Constraint& constraint : constraints) {
    heed_stop();
    const auto* const form = std::get_if<Intension>(&constraint.form);
    if (form == nullptr || variables_in(form->predicate) != kSeveral ||
        has_only_inequalities(form->predicate))
      continue;
    Scope scope = scope_of(form->predicate);
    if (!is_within(form->predicate, scope, params.tabulate_overlapping)) continue;
    budget -= builder_.combinations(form->predicate);
    if (budget < 0) break;
    std::ranges::sort(scope);
    by_part[scope].push_back(scope);
    for (size_t left_out = 0; scope.size() > 2 && left_out < scope.size(); ++left_out)
      by_part[remainder(scope, {scope[left_out]})].push_back(scope);
  }
  for (const auto& [part, scopes] : by_part) {
    if (scopes.size() > 1) overlapping_.insert(scopes.begin(), scopes.end());
  }
}

bool RepresentationChoice::suits_bounds(const AllDifferent& form) const {
  const VariableBounds bounds = bounds_in(builder_);
  Int128 widest = 0;
  for (const Expr& item : form.list) {
    if (const VarId variable = lone_variable(item); variable != kNone && is_valued(variable)) return false;
    const auto [low, high] = extent_of(item, bounds);
    widest = std::max(widest, high - low + 1);
  }
  return form.except.empty() && widest > kOneWord &&
         static_cast<double>(widest) >=
             params.all_different_loose_ratio * static_cast<double>(form.list.size());
}

bool RepresentationChoice::suits_precedence_literals(size_t tasks) const {
  return tasks <= params.precedence_literals_max_tasks &&
         (tasks <= params.precedence_literals_small_tasks ||
          pairs_of_tasks_ <= params.precedence_literals_max_pairs);
}

bool RepresentationChoice::is_valued(VarId variable) const {
  return (variable < valued_.size() && valued_[variable]) ||
         builder_.value_set(variable).intervals().size() > 1;
}

bool RepresentationChoice::may_enumerate(VarId variable) const {
  const ValueSet& values = builder_.value_set(variable);
  // A bounds variable would need a clause for each gap.
  const bool is_named = variable < valued_.size() && valued_[variable];
  return values.size() <= (is_named ? params.domain_enumerated_if_named
                                    : params.domain_enumerated_on_demand +
                                          params.domain_values_per_gap * (values.intervals().size() - 1));
}

bool RepresentationChoice::suits_primitives(const Expr& predicate) const {
  if (variables_in(predicate) != kSeveral) return true;
  const Scope scope = scope_of(predicate);
  if (is_logical(predicate.op)) {
    return std::ranges::all_of(predicate.operands,
                               [&](const Expr& operand) { return suits_primitives(operand); }) &&
           (!is_entangled(predicate, scope.size()) || has_only_inequalities(predicate));
  }
  if (!is_comparison(predicate.op) || predicate.operands.size() != 2 || !is_linear(predicate.operands[0]))
    return false;
  if (!predicate.operands[1].is_set() && !is_linear(predicate.operands[1])) return false;
  if (predicate.op == Op::kIn || predicate.op == Op::kNotIn) return scope.size() > 3;
  if (predicate.op != Op::kEq || scope.size() > 3) return true;
  if (scope.size() == 2 && std::ranges::all_of(predicate.operands, &Expr::is_variable)) return true;
  // A table would have to try every pair of values.
  const auto is_wide = [&](VarId variable) { return builder_.value_set(variable).size() > kOneWord; };
  if (scope.size() == 2 && std::ranges::all_of(scope, is_wide)) return true;
  const auto has_only_bounds = [&](VarId variable) {
    return !is_valued(variable) || builder_.value_set(variable).size() <= 2;
  };
  return std::ranges::all_of(scope, has_only_bounds) ||
         std::ranges::any_of(predicate.operands, [&](const Expr& side) {
           return is_predicate(side.op) && suits_primitives(side);
         });
}

bool RepresentationChoice::is_within(const Expr& term, const Scope& scope, double combinations) const {
  const VariableBounds bounds = bounds_in(builder_);
  return builder_.combinations(term) <= combinations &&
         std::ranges::all_of(scope, [&](VarId variable) { return may_enumerate(variable); }) &&
         !may_overflow(term, bounds);
}

bool RepresentationChoice::suits_a_table(const Expr& predicate) const {
  if (!allows_tables_ || variables_in(predicate) != kSeveral) return false;
  const Scope scope = scope_of(predicate);
  // It may be joined into the source's tables, or share a factor with them.
  if (std::ranges::all_of(
          scope, [&](VarId variable) { return variable < in_table_.size() && in_table_[variable]; }) &&
      is_within(predicate, scope, params.tabulate_joinable))
    return true;
  if (overlapping_.contains(remainder(scope, {})) && is_within(predicate, scope, params.tabulate_overlapping))
    return true;
  // Between one-word variables a fan revises many of these at once.
  const bool is_pair = scope.size() == 2 && (predicate.op == Op::kNe || predicate.op == Op::kEq) &&
                       std::ranges::all_of(scope, [&](VarId variable) {
                         return builder_.value_set(variable).size() <= kOneWord;
                       });
  if (is_pair && predicate.op == Op::kNe) return is_within(predicate, scope, params.tabulate_predicate);
  if (suits_primitives(predicate)) return false;
  for (size_t side = 0; side < 2 && predicate.op == Op::kEq && predicate.operands.size() == 2; ++side) {
    // A definition has a row per input only.
    const Expr& function = predicate.operands[1 - side];
    const Scope inputs = scope_of(function);
    if (predicate.operands[side].is_variable() && inputs.size() < scope.size())
      return may_enumerate(predicate.operands[side].id()) &&
             is_within(function, inputs, params.tabulate_predicate);
  }
  return is_within(predicate, scope,
                   is_entangled(predicate, scope.size()) || scope.size() == 2 ? params.tabulate_entangled
                                                                              : params.tabulate_predicate);
}

bool RepresentationChoice::suits_a_function_table(const Expr& term, bool valued) const {
  if (!allows_tables_ || variables_in(term) != kSeveral) return false;
  const Scope scope = scope_of(term);
  if (is_predicate(term.op))
    return is_within(term, scope, params.tabulate_function) && !suits_primitives(term);
  if (valued)
    return is_within(term, scope,
                     scope.size() == 2 ? params.tabulate_valued_function : params.tabulate_function);
  return term.op != Op::kMin && term.op != Op::kMax && term.op != Op::kIf && !is_linear(term) &&
         is_within(term, scope, params.tabulate_function);
}

}  // namespace becc::lowering
