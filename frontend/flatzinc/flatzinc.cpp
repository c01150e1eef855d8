#include "frontend/flatzinc/flatzinc.hpp"

#include <algorithm>

#include "frontend/flatzinc/annotations.hpp"
#include "frontend/flatzinc/half_reification.hpp"
#include "frontend/flatzinc/predicates.hpp"

namespace becc {
namespace flatzinc {
namespace {

void add_constraints(Program& program, const Meanings& meanings, Instance& instance) {
  SharedTuples tuples;
  instance.constraints.reserve(program.calls.size() + 1);
  for (const Call& each : program.calls) {
    std::optional<Constraint::Form> form = at_line(each.line, [&] {
      std::optional<Constraint::Form> global = global_form(each, meanings, tuples);
      return global ? std::move(global) : builtin_form(each, meanings);
    });
    if (!form)
      unsupported("the predicate " + quote(each.predicate) + " with " +
                      std::to_string(each.arguments.size()) + " arguments is not supported",
                  each.line);
    instance.constraints.push_back({std::move(*form), each.line});
  }
}

void add_objective(const Expr& cost, const Program& program, Instance& instance) {
  const VarId variable = cost.is_variable() ? cost.id()
                                            : instance.add_auxiliary(ValueSet::range(cost.value, cost.value),
                                                                     program.solve_line);
  instance.objective = {program.maximizes, false, {cost}, variable};
  instance.constraints.push_back(
      {Membership{variable, instance.variables[variable].domain}, program.solve_line});
}

/// Solutions differ only in the variables that are shown or constrained.
void mark_constrained(Instance& instance) {
  for (Variable& variable : instance.variables) variable.constrained = false;
  for (const Constraint& constraint : instance.constraints) {
    for (const VarId variable : variables_of(constraint)) instance.variables[variable].constrained = true;
  }
  for (const ShownItem& item : instance.directives.shown) {
    for (const Expr& cell : item.cells) {
      if (!cell.is_variable() || std::exchange(instance.variables[cell.id()].constrained, true)) continue;
      const Variable& variable = instance.variables[cell.id()];
      instance.constraints.push_back({Membership{cell.id(), variable.domain}, variable.line});
    }
  }
}

}  // namespace

Instance instance_of(Program program, const Confinement& confinement) {
  confinement.apply_to(program);
  const SearchAnnotations annotations(program);
  const std::vector<Atom> searched = annotations.named_atoms();
  reify_tests_fully(program, searched);
  Instance instance;
  const Meanings meanings(program, searched, instance);
  add_constraints(program, meanings, instance);
  if (program.objective) add_objective(meanings.of(*program.objective), program, instance);
  annotations.write_to(instance.directives, meanings);
  for (const auto& [name, is_boolean, index_sets, cells] : program.outputs) {
    ShownItem& item =
        instance.directives.shown.emplace_back(ShownItem{std::string(name), is_boolean, index_sets, {}});
    for (const Atom cell : cells) item.cells.push_back(meanings.of(cell));
  }
  instance.directives.solve_line = program.solve_line;
  instance.directives.ignored.assign(program.ignored.begin(), program.ignored.end());
  mark_constrained(instance);
  return instance;
}

std::pair<uint32_t, std::string> cut_of(const Confinement& confinement, const Program& program) {
  const std::optional<std::pair<size_t, Value>> cut = confinement.first_cut();
  if (!cut) return {};
  const DeclaredVariable& variable = program.variables[cut->first];
  return {variable.line, quote(variable.name) + " has no bounds, and is searched only within " +
                             std::to_string(cut->second) + " of 0"};
}

}  // namespace flatzinc

Instance read_flatzinc(std::string_view text) {
  flatzinc::Program program = flatzinc::parse(text);
  // The file may be asked for a count, which a variable that is left out would change.
  if (program.float_variable_line) unsupported("floats are not supported", *program.float_variable_line);
  flatzinc::Confinement confinement(program);
  confinement.widen_for_any_question();
  const auto [line, cut] = flatzinc::cut_of(confinement, program);
  Instance instance = flatzinc::instance_of(std::move(program), confinement);
  if (!cut.empty()) instance.doubt(line, cut + "; a count or a proof holds only there");
  return instance;
}

}  // namespace becc
