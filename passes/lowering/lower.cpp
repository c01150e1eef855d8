// Replaces every constraint that is not a table by tables, or by primitives and clauses, so that nothing
// after this pass knows any other kind.
#include <algorithm>
#include <utility>

#include "frontend/text/error.hpp"
#include "passes/lowering/passes.hpp"
#include "passes/lowering/to_primitives/globals.hpp"
#include "runtime/parameters/parameters.hpp"

namespace becc::passes {
namespace {

using lowering::TableBuilder;

template <class Lowerer>
void lower_with(Lowerer& lowerer, const Constraint& constraint) {
  for_each_term(constraint, [&](const Expr& term) {
    if (may_be_undefined(term)) lowerer.require(are_defined({term}));
  });
  std::visit(
      [&](const auto& form) {
        if constexpr (requires { lowering::lower(lowerer, form); }) lowering::lower(lowerer, form);
      },
      constraint.form);
}

/// Moves the conjuncts that compare one variable with constants into unary tables.
void extract_bounds(Expr& predicate, uint32_t line, std::vector<Constraint>& tables) {
  if (predicate.op == Op::kAnd) {
    for (Expr& part : predicate.operands) extract_bounds(part, line, tables);
  } else if (auto bound = lowering::as_unary_table(predicate)) {
    tables.push_back(
        {Membership{bound->first, std::make_shared<const ValueSet>(std::move(bound->second))}, line});
    predicate = constant(1);
  }
}

/// Keeps a wide variable that an automaton reads to its letters.
void extract_letters(const Regular& form, uint32_t line, Instance& instance) {
  SharedValueSet letters;
  for (const Expr& term : form.list) {
    if (!term.is_variable() || instance.variables[term.id()].domain->size() <= params.domain_cut_to_alphabet)
      continue;
    if (!letters) letters = std::make_shared<const ValueSet>(form.automaton->runs_of_letters());
    instance.constraints.push_back({Membership{term.id(), letters}, line});
  }
}

/// Whether a variable that has a unary table, or none at all, is too wide to be worth listing.
bool has_loose_wide_variable(const Instance& instance) {
  const auto is_wide = [&](VarId variable) {
    return instance.variables[variable].domain->size() > params.domain_loose;
  };
  std::vector<bool> in_table(instance.variables.size());
  for (const Constraint& constraint : instance.constraints) {
    if (const auto* const table = std::get_if<Extension>(&constraint.form)) {
      for (const VarId variable : table->scope) in_table[variable] = true;
    } else if (is_wide(std::get<Membership>(constraint.form).variable)) {
      return true;
    }
  }
  for (VarId variable = 0; variable < in_table.size(); ++variable) {
    if (!in_table[variable] && instance.variables[variable].constrained && is_wide(variable)) return true;
  }
  return false;
}

void lower_to_primitives(Unit& unit, TableBuilder& builder, std::vector<Constraint>& constraints,
                         bool allows_tables) {
  const lowering::RepresentationChoice choice(unit.instance, constraints, builder, allows_tables);
  lowering::ModelBuilder model(unit.instance, builder, choice, unit.primitives);
  lowering::Flattener flattener(builder, choice, model);
  // Boxes last, since the other constraints tell how much room there is.
  std::ranges::stable_partition(
      constraints, [](const Constraint& each) { return !std::holds_alternative<NoOverlap>(each.form); });
  for (const Constraint& constraint : constraints) {
    builder.start(constraint);
    model.start(constraint);
    at_line(constraint.line, [&] { lower_with(flattener, constraint); });
  }
  model.finish();
}

void lower_all(Unit& unit, std::vector<Constraint>& constraints, Lowering way,
               const CompileOptions& options) {
  TableBuilder builder(unit.instance, way != Lowering::kTables && options.encoding == Encoding::kBipartite);
  if (way != Lowering::kTables)
    return lower_to_primitives(unit, builder, constraints, way == Lowering::kAuto);
  for (const Constraint& constraint : constraints) {
    builder.start(constraint);
    at_line(constraint.line, [&] { lower_with(builder, constraint); });
  }
}

}  // namespace

void lower(Unit& unit, const CompileOptions& options) {
  std::vector<Constraint>& tables = unit.instance.constraints;
  if (std::ranges::all_of(tables, &Constraint::is_table) && !has_loose_wide_variable(unit.instance)) return;
  std::vector<Constraint> others;
  for (Constraint& constraint : std::exchange(tables, {}))
    (constraint.is_table() ? tables : others).push_back(std::move(constraint));
  // Bounds first, so that everything else is lowered over smaller domains.
  for (Constraint& constraint : others) {
    if (auto* intension = std::get_if<Intension>(&constraint.form))
      extract_bounds(intension->predicate, constraint.line, tables);
    if (const auto* regular = std::get_if<Regular>(&constraint.form))
      extract_letters(*regular, constraint.line, unit.instance);
  }
  const Lowering way = options.keeps_tables() ? Lowering::kTables : options.lowering;
  const size_t table_count = tables.size();
  const size_t variable_count = unit.instance.variables.size();
  try {
    lower_all(unit, others, way, options);
  } catch (const lowering::Overflow& overflow) {
    // A table needs only the values that really occur to fit, and not the bounds of every partial sum.
    if (way != Lowering::kAuto) throw;
    tables.resize(table_count);
    unit.instance.variables.resize(variable_count);
    unit.primitives = {};
    try {
      lower_all(unit, others, Lowering::kTables, options);
    } catch (const InputError&) {
      throw overflow;
    }
  }
}

}  // namespace becc::passes
