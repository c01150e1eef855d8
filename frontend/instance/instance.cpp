#include "frontend/instance/instance.hpp"

#include <algorithm>

#include "frontend/text/limits.hpp"

namespace becc {

VarId Instance::declare(std::string name, SharedValueSet domain, uint32_t line) {
  const auto id = static_cast<VarId>(variables.size());
  if (id >= limits::kVariables)
    unsupported("there are more than " + std::to_string(limits::kVariables) + " variables", line);
  const auto [entry, is_new] = declarations.try_emplace(name, Declaration{{}, {id}});
  if (!is_new)
    malformed("the name " + quote(name) + " is already taken on " +
                  place_text(variables[entry->second.cells.front()].line),
              line);
  variables.push_back(
      {.name = std::move(name), .domain = std::move(domain), .line = line, .constrained = true});
  return id;
}

VarId Instance::declare_boolean(std::string name, uint32_t line) {
  static const SharedValueSet kBoolean = std::make_shared<const ValueSet>(ValueSet::range(0, 1));
  return declare(std::move(name), kBoolean, line);
}

VarId Instance::add_auxiliary(ValueSet domain, uint32_t line) {
  const auto id = static_cast<VarId>(variables.size());
  if (id >= limits::kVariablesWithAuxiliaries) {
    unsupported("with auxiliary variables this passes the limit of " +
                    std::to_string(limits::kVariablesWithAuxiliaries) + " variables",
                line);
  }
  variables.push_back({.name = "$" + std::to_string(id),
                       .domain = std::make_shared<const ValueSet>(std::move(domain)),
                       .line = line,
                       .constrained = true,
                       .auxiliary = true});
  return id;
}

void Instance::set_objective(SourceObjective goal, uint32_t line) {
  const Expr& term = goal.terms.front();
  Constraint::Form form;
  if (!goal.counts_values && term.is_variable()) {
    goal.variable = term.id();
    form = Membership{term.id(), variables[term.id()].domain};
  } else {
    const Extent costs = goal.counts_values ? Extent{1, std::ssize(goal.terms)} : extent_of(term);
    if (!costs.fits()) unsupported("the objective could overflow 64 bits");
    const auto low = static_cast<Value>(costs.low);
    goal.variable = add_auxiliary(ValueSet::range(low, std::max(low, static_cast<Value>(costs.high))), line);
    const Condition equals{Op::kEq, Expr::variable(goal.variable)};
    if (goal.counts_values) {
      form = NValues{goal.terms, {}, equals};
    } else if (term.op == Op::kAdd) {
      form = Sum{term.operands, Terms(term.operands.size(), constant(1)), equals};
    } else if (term.op == Op::kMin || term.op == Op::kMax) {
      form = Extremum{term.op, term.operands, equals};
    } else {
      form = Intension{equals.on(term)};
    }
  }
  constraints.push_back({std::move(form), line});
  objective = std::move(goal);
}

Extent Instance::extent_of(const Expr& term) const {
  return becc::extent_of(term, [&](VarId id) {
    return Interval{variables[id].domain->min(), variables[id].domain->max()};
  });
}

ValueSet Instance::values_of(const Expr& term) const {
  if (term.is_variable()) return *variables[term.id()].domain;
  if (term.op == Op::kIf)
    return values_of(term.operands[1])
        .complement()
        .intersect(values_of(term.operands[2]).complement())
        .complement();
  const Extent extent = extent_of(term);
  if (!extent.fits()) unsupported("this could pass 64 bits");
  return ValueSet::range(static_cast<Value>(extent.low),
                         static_cast<Value>(std::max(extent.low, extent.high)));
}

std::string Instance::value_text(VarId variable, Value value) const {
  return variables[variable].symbolic && symbols.has_code(value) ? symbols.name_of(value)
                                                                 : std::to_string(value);
}

void Instance::doubt(uint32_t line, std::string text) {
  constexpr size_t kMax = 10;
  if (doubts.size() < kMax) doubts.emplace_back(line, std::move(text));
}

size_t Instance::file_of(uint32_t line) const {
  return static_cast<size_t>(std::ranges::lower_bound(files, std::max(line, 1U), {}, &SourcePlace::line) -
                             files.begin()) -
         1;
}

SourcePlace Instance::place_of(uint32_t line) const {
  const SourcePlace& start = files[file_of(line)];
  return {start.file, line - start.line};
}

std::string Instance::place_text(uint32_t line) const {
  return files.size() <= 1 ? "line " + std::to_string(line)
                           : place_of(line).file + ":" + std::to_string(place_of(line).line);
}

void Instance::blame(InputError error) const {
  if (!files.empty() && error.file().empty())
    error.move_to(place_of(error.line()).file, place_of(error.line()).line);
  throw error;
}

}  // namespace becc
