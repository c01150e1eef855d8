#include "frontend/flatzinc/flatzinc.hpp"

#include <algorithm>

#include "frontend/flatzinc/predicates.hpp"

namespace becc {
namespace flatzinc {
namespace {

/// A search annotation or a warm start, before its variables have their meanings.
struct Hint {
  std::vector<Atom> atoms;
  SearchHint rest;
};

std::vector<Atom> atoms_in(const Annotation& list) {
  if (list.value && list.value->collection) return list.value->collection->atoms;
  std::vector<Atom> atoms;
  for (const Annotation& part : list.parts) {
    if (part.value && !part.value->collection) atoms.push_back(part.value->atom);
  }
  return atoms;
}

/// The specification lets a solver ignore the annotations that it does not know.
void collect_hints(const Annotation& annotation, std::vector<Hint>& hints) {
  const std::vector<Annotation>& parts = annotation.parts;
  if (annotation.name.empty() || annotation.name == "seq_search" || annotation.name == "warm_start_array") {
    for (const Annotation& part : parts) collect_hints(part, hints);
  } else if ((annotation.name == "int_search" || annotation.name == "bool_search") && parts.size() >= 3) {
    hints.push_back({atoms_in(parts[0]), {{}, std::string(parts[1].name), std::string(parts[2].name)}});
  } else if (annotation.name == "warm_start" && parts.size() == 2) {
    Hint hint{atoms_in(parts[0]), {}};
    for (const Atom value : atoms_in(parts[1])) hint.rest.start.push_back(value.value);
    if (hint.rest.start.size() == hint.atoms.size()) hints.push_back(std::move(hint));
  }
}

SearchHint resolved(Hint hint, const Meanings& meanings) {
  const std::vector<Value> start = std::exchange(hint.rest.start, {});
  for (size_t index = 0; index < hint.atoms.size(); ++index) {
    if (!hint.atoms[index].is_variable) continue;
    hint.rest.variables.push_back(meanings.of(hint.atoms[index]).id());
    if (!start.empty()) hint.rest.start.push_back(start[index]);
  }
  return std::move(hint.rest);
}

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

Instance instance_of(Program program) {
  // Side by side they have no order, and a warm start is of use only if it goes first.
  std::ranges::stable_partition(program.solve_annotations,
                                [](const Annotation& each) { return each.name.starts_with("warm_start"); });
  std::vector<Hint> hints;
  for (const Annotation& annotation : program.solve_annotations) collect_hints(annotation, hints);
  std::vector<Atom> searched;
  for (const Hint& hint : hints) searched.insert(searched.end(), hint.atoms.begin(), hint.atoms.end());
  Instance instance;
  const Meanings meanings(program, searched, instance);
  add_constraints(program, meanings, instance);
  if (program.objective) add_objective(meanings.of(*program.objective), program, instance);
  for (Hint& hint : hints) instance.directives.search.push_back(resolved(std::move(hint), meanings));
  for (const auto& [name, is_boolean, index_sets, cells] : program.outputs) {
    ShownItem& item =
        instance.directives.shown.emplace_back(ShownItem{std::string(name), is_boolean, index_sets, {}});
    for (const Atom cell : cells) item.cells.push_back(meanings.of(cell));
  }
  instance.directives.unbounded_limit = program.unbounded_limit;
  mark_constrained(instance);
  return instance;
}

}  // namespace
}  // namespace flatzinc

Instance read_flatzinc(std::string_view text) { return flatzinc::instance_of(flatzinc::parse(text)); }

}  // namespace becc
