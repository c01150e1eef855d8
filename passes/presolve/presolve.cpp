// Narrows the variables' bounds towards a fixpoint, merges variables that are said to be equal, and
// simplifies every expression with what that shows. Tables are left to the passes after `normalize`.
#include <deque>
#include <numeric>

#include "frontend/instance/shorthands.hpp"
#include "frontend/text/stop.hpp"
#include "passes/lowering/to_tables/declared_domains.hpp"
#include "passes/presolve/alternatives.hpp"
#include "passes/presolve/cliques.hpp"
#include "passes/presolve/passes.hpp"
#include "passes/presolve/simplify.hpp"
#include "runtime/kernels/union_find.hpp"
#include "runtime/parameters/parameters.hpp"

namespace becc::passes {
namespace {

/// Predicates that follow from a constraint and say something about bounds.
class Consequences {
 public:
  std::vector<const Expr*> predicates;

  void operator()(const Intension& form) { predicates.push_back(&form.predicate); }
  void operator()(const Sum& form) { add(form.condition.on(Expr::call(Op::kAdd, form.products()))); }
  void operator()(const Count& form) { add_within(form.condition, constant(0), position(form.list.size())); }
  void operator()(const NValues& form) {
    add_within(form.condition, constant(0), position(form.list.size()));
  }
  void operator()(const Extremum& form) { add(form.condition.on(Expr::call(form.op, form.list))); }
  void operator()(const Ordered& form) {
    for (size_t index = 0; index < form.lengths.size(); ++index) add(form.step(index));
  }
  void operator()(const Lookup& form) {
    for (size_t axis = 0; axis < form.indices.size(); ++axis)
      add(is_index(form.indices[axis], static_cast<size_t>(form.extents[axis])));
    if (form.condition.op == Op::kEq)
      add_within(form.condition, Expr::call(Op::kMin, form.list), Expr::call(Op::kMax, form.list));
  }
  template <class Other>
  void operator()(const Other& /*form*/) {}

 private:
  void add(Expr predicate) { predicates.push_back(&owned_.emplace_back(std::move(predicate))); }
  void add_within(const Condition& condition, const Expr& low, const Expr& high) {
    if (condition.op != Op::kEq) return;
    add(call(Op::kLe, low, condition.operand));
    add(call(Op::kLe, condition.operand, high));
  }

  std::deque<Expr> owned_;
};

/// Bounds can converge slowly, as in x < y and y < x, so the work is limited. The runtime finishes what is
/// left.
void narrow(Box& box, const std::vector<const Expr*>& predicates, size_t variables) {
  std::vector<size_t> changed_at(variables, 0);
  std::vector<size_t> seen_at(predicates.size(), 0);
  size_t clock = 0;
  std::vector<VarId> scope;
  for (size_t round = 0, before = SIZE_MAX;
       round < params.presolve_rounds && std::exchange(before, clock) != clock; ++round) {
    for (size_t step = 0; step < predicates.size(); ++step) {
      heed_stop();
      // To and fro, so that a chain is crossed in one round whichever way it runs.
      const size_t index = round % 2 == 0 ? step : predicates.size() - 1 - step;
      scope.clear();
      append_variables(*predicates[index], scope);
      if (round > 0 &&
          std::ranges::none_of(scope, [&](VarId variable) { return changed_at[variable] > seen_at[index]; }))
        continue;
      seen_at[index] = clock;
      if (!box.assume(*predicates[index], true)) throw Refuted();
      for (const Box::Change& change : box.changes()) changed_at[change.variable] = ++clock;
      box.clear_changes();
    }
  }
}

/// For each variable, the first that is said to equal it.
std::vector<VarId> find_representatives(const Instance& instance) {
  std::vector<VarId> parents(instance.variables.size());
  std::iota(parents.begin(), parents.end(), 0);
  const auto parent = [&](VarId variable) -> VarId& { return parents[variable]; };
  for (const Constraint& constraint : instance.constraints) {
    const auto* const form = std::get_if<Intension>(&constraint.form);
    if (form == nullptr || form->predicate.op != Op::kEq ||
        !std::ranges::all_of(form->predicate.operands, &Expr::is_variable))
      continue;
    for (const Expr& operand : form->predicate.operands)
      unite_sets(operand.id(), form->predicate.operands[0].id(), parent);
  }
  for (VarId variable = 0; variable < parents.size(); ++variable)
    parents[variable] = find_root(variable, parent);
  return parents;
}

}  // namespace

void presolve(Unit& unit, const CompileOptions& options) {
  Instance& instance = unit.instance;
  if (std::ranges::all_of(instance.constraints, &Constraint::is_table)) return;
  group_alternatives(instance);
  const DeclaredDomains domains(instance);
  std::vector<Interval> bounds;
  bounds.reserve(instance.variables.size());
  for (VarId variable = 0; variable < instance.variables.size(); ++variable)
    bounds.push_back({domains.set(variable).min(), domains.set(variable).max()});
  Box box(std::move(bounds));
  Consequences consequences;
  for (const Constraint& constraint : instance.constraints) std::visit(consequences, constraint.form);
  narrow(box, consequences.predicates, instance.variables.size());

  const std::vector<VarId> representatives = find_representatives(instance);
  for (Constraint& constraint : instance.constraints) {
    heed_stop();
    change_each_term(constraint, [&](Expr& term) {
      simplify(term, box, representatives);
      clamp_under_guards(term, box);
    });
  }
  std::erase_if(instance.constraints, [](const Constraint& constraint) {
    const auto* const form = std::get_if<Intension>(&constraint.form);
    return form != nullptr && form->predicate == constant(1);
  });

  if (!options.keeps_tables()) add_cliques(instance);

  for (VarId variable = 0; variable < instance.variables.size(); ++variable) {
    const uint32_t line = instance.variables[variable].line;
    const auto [low, high] = box[variable];
    if (low > instance.variables[variable].domain->min() || high < instance.variables[variable].domain->max())
      instance.constraints.push_back(
          {Membership{variable, std::make_shared<const ValueSet>(ValueSet::range(low, high))}, line});
    if (representatives[variable] != variable)
      instance.constraints.push_back(
          {Intension{call(Op::kEq, Expr::variable(variable), Expr::variable(representatives[variable]))},
           line});
  }
}

}  // namespace becc::passes
