#include "passes/dominance/symmetry_graph.hpp"

#include <algorithm>
#include <numeric>

#include "frontend/text/stop.hpp"
#include "runtime/kernels/union_find.hpp"
#include "runtime/parameters/parameters.hpp"

namespace becc::dominance {
namespace {

using simplification::LoweredModel;

/// What a label starts with.
enum Sort : int64_t {
  kUnique,
  kRigid,
  kFlexible,
  kValue,
  kSharedValue,
  kSet,
  kView,
  kAnyOf,
  kNoneOf,
  kOperand,
  kConstant,
  kWeighted,
  kCondition,
  kTask,
  kPrimitive,
  kClause,
  kTuple,
  kTable
};

constexpr uint64_t kMostPermutedValues = 64;

template <class Visit>
void for_each_table(const LoweredModel& model, const Visit& visit) {
  for (const Constraint& constraint : model.instance().constraints) {
    if (const auto* const table = std::get_if<Extension>(&constraint.form)) visit(*table);
  }
}

size_t cells_of_tables(const LoweredModel& model) {
  size_t cells = 0;
  for_each_table(model, [&](const Extension& table) { cells += table.tuples->size() * table.scope.size(); });
  return cells;
}

/// A term of a row that is one of two neighbouring numbers says no more than a literal does.
bool is_a_literal(const LoweredModel& model, ViewId operand) {
  const auto [low, high] = model.bounds(operand);
  return low + 1 == high;
}

/// Whether all that matters is which of its variables are equal.
bool only_compares(const LoweredModel& model, const Primitive& primitive) {
  using enum Primitive::Kind;
  std::vector<ViewId> items = primitive.operands;
  if (primitive.kind == kLinearNotEqual && primitive.parameters == std::vector<Value>{1, 1, 0}) {
    items[1 - items[0] % 2] ^= 1;
  } else if (!primitive.parameters.empty() ||
             (primitive.kind != kEqual && primitive.kind != kAllDifferent && primitive.kind != kMatching)) {
    return false;
  }
  return std::ranges::all_of(items, [&](ViewId item) {
    const ViewDefinition& view = model.view(item);
    return item % 2 == 0 && view.kind == ViewDefinition::Kind::kShifted && view.variable != kNone &&
           model.domain(view.variable).size() > 1 && view.argument == model.view(items[0]).argument;
  });
}

/// The variables that no symmetry need move: the objective, and those that no constraint depends on. There
/// are often thousands of these, and permuting them would use up the budget.
std::vector<bool> find_pinned(const LoweredModel& model) {
  std::vector<bool> is_pinned(model.variable_count(), true);
  const auto release = [&](VarId variable) {
    if (variable != kNone && model.domain(variable).size() > 1) is_pinned[variable] = false;
  };
  for (size_t number = 0; const Primitive& primitive : model.primitives()) {
    if (model.is_dropped(number++)) continue;
    release(primitive.condition.variable);
    for (const ViewId operand : primitive.operands) release(model.view(operand).variable);
  }
  for (const Clause& clause : model.clauses()) {
    for (const DomainLiteral& literal : clause.literals) release(literal.variable);
  }
  for_each_table(model, [&](const Extension& table) { std::ranges::for_each(table.scope, release); });
  if (const auto& objective = model.instance().objective) is_pinned[objective->variable] = true;
  return is_pinned;
}

/// Variables that are compared form a family, whose values must be permuted alike. Returns a member of each
/// variable's family, the same for all, or kNone if the family is rigid.
Indices find_families(const LoweredModel& model, const std::vector<bool>& is_pinned, bool spells_out_tables) {
  const auto rigid = static_cast<VarId>(model.variable_count());
  Indices parents(rigid + 1);
  std::iota(parents.begin(), parents.end(), 0);
  const auto parent = [&](VarId variable) -> Index& { return parents[variable]; };
  const auto make_rigid = [&](VarId variable) {
    if (variable != kNone) unite_sets(variable, rigid, parent);
  };
  for (VarId variable = 0; variable < rigid; ++variable) {
    if (model.is_bounds_variable(variable) || model.domain(variable).size() > kMostPermutedValues ||
        is_pinned[variable])
      make_rigid(variable);
  }

  if (!spells_out_tables)
    for_each_table(model, [&](const Extension& table) { std::ranges::for_each(table.scope, make_rigid); });
  for (size_t number = 0; number < model.primitives().size(); ++number) {
    if (model.is_dropped(number)) continue;
    const Primitive& primitive = model.primitives()[number];
    const bool compares = only_compares(model, primitive);
    for (const ViewId operand : primitive.operands) {
      if (compares) {
        unite_sets(model.view(operand).variable, model.view(primitive.operands[0]).variable, parent);
      } else if (!model.is_row(number) || !is_a_literal(model, operand)) {
        make_rigid(model.view(operand).variable);
      }
    }
  }
  Indices found(rigid);
  for (VarId variable = 0; variable < rigid; ++variable)
    found[variable] =
        find_root(variable, parent) == find_root(rigid, parent) ? kNone : find_root(variable, parent);
  return found;
}

/// Operands with the same role may trade places.
Value role_of(const Primitive& primitive, size_t place) {
  using enum Primitive::Kind;
  switch (primitive.kind) {
    case kLinearLessEqual:
    case kLinearNotEqual: return primitive.parameters[place];
    case kEqual:
    case kAllDifferent:
    case kMatching:
    case kAllDifferentBounds: return 0;
    case kMaximum:
    case kProduct: return place == 0 ? 0 : 1;
    case kTimetable:
    case kEnergy: return place == 0 ? 3 : static_cast<Value>((place - 1) % 3);
    case kEdgeFinding: return static_cast<Value>(place % 2);
    default: return static_cast<Value>(place);
  }
}

}  // namespace

size_t SymmetryGraph::size_for(const LoweredModel& model) {
  size_t size = model.variable_count();
  for (const Primitive& primitive : model.primitives()) size += primitive.operands.size() + 1;
  for (const Clause& clause : model.clauses()) size += clause.literals.size();
  for_each_table(model, [&](const Extension& table) { size += table.scope.size(); });
  return size;
}

SymmetryGraph::SymmetryGraph(const LoweredModel& model)
    : model_(model),
      spells_out_tables_(cells_of_tables(model) <= params.symmetry_max_cells),
      view_labels_(2 * model.view_count(), kNone) {
  add_variables();
  for (size_t number = 0; number < model.primitives().size(); ++number) {
    heed_stop();
    if (!model.is_dropped(number)) add_primitive(number);
  }
  const Label clause_label = terms_.label_of({kClause});
  for (const Clause& clause : model.clauses()) {
    heed_stop();
    Vertices parts;
    for (const DomainLiteral& literal : clause.literals) parts.push_back(literal_vertex(literal));
    if (!parts.empty()) terms_.intern(clause_label, std::move(parts));
  }
  for_each_table(model, [&](const Extension& table) { add_table(table); });
}

void SymmetryGraph::add_variables() {
  const std::vector<bool> is_pinned = find_pinned(model_);
  const Indices families = find_families(model_, is_pinned, spells_out_tables_);
  for (VarId variable = 0; variable < families.size(); ++variable) {
    terms_.add(is_pinned[variable] ? terms_.label_of({kUnique, variable})
               : families[variable] == kNone
                   ? terms_.label_of({kRigid, label_of_set(model_.domain(variable))})
                   : terms_.label_of({kFlexible}));
  }
  std::map<std::pair<Index, Value>, Vertices> shared;
  for (VarId variable = 0; variable < families.size(); ++variable) {
    value_starts_.push_back(static_cast<Vertex>(terms_.size()));
    if (families[variable] == kNone) continue;
    for (const Value value : model_.domain(variable).values()) {
      assignments_.emplace_back(variable, value);
      shared[{families[variable], value}].push_back(terms_.add(terms_.label_of({kValue}), {variable}));
    }
  }
  value_starts_.push_back(static_cast<Vertex>(terms_.size()));
  for (const auto& [family_and_value, vertices] : shared) {
    if (vertices.size() > 1) terms_.add(terms_.label_of({kSharedValue}), vertices);
  }
}

TermGraph::Label SymmetryGraph::label_of_set(const ValueSet& values) {
  std::vector<Value> description = {kSet};
  for (const auto [low, high] : values.intervals()) description.insert(description.end(), {low, high});
  return terms_.label_of(description);
}

TermGraph::Label SymmetryGraph::label_of_view(ViewId operand) {
  if (view_labels_[operand] != kNone) return view_labels_[operand];
  const ViewDefinition& view = model_.view(operand);
  std::vector<Value> description = {kView, operand % 2, static_cast<Value>(view.kind), view.argument};
  if (view.kind == ViewDefinition::Kind::kMapped) {
    for (const Value value : model_.domain(view.variable).values()) description.push_back(view.at(value));
  }
  return view_labels_[operand] = terms_.label_of(description);
}

Vertex SymmetryGraph::value_vertex(VarId variable, Value value) {
  if (is_rigid(variable)) return literal_vertex({variable, ValueSet::range(value, value)});
  return value_starts_[0] +
         static_cast<Vertex>(std::ranges::lower_bound(assignments_, Assignment(variable, value)) -
                             assignments_.begin());
}

Vertex SymmetryGraph::literal_vertex(const DomainLiteral& literal) {
  const VarId variable = literal.variable;
  if (is_rigid(variable))
    return terms_.intern(label_of_set(literal.values.intersect(model_.domain(variable))), {variable});
  Vertices inside;
  Vertices outside;
  for (auto [value, end] = values_of(variable); value < end; ++value)
    (literal.values.contains(assignment_at(value).second) ? inside : outside).push_back(value);
  if (inside.size() == 1) return inside[0];
  return inside.size() <= outside.size() ? terms_.intern(terms_.label_of({kAnyOf}), std::move(inside))
                                         : terms_.intern(terms_.label_of({kNoneOf}), std::move(outside));
}

Vertex SymmetryGraph::operand_vertex(ViewId operand, Value role) {
  if (const auto [low, high] = model_.bounds(operand); low == high)
    return terms_.intern(terms_.label_of({kConstant, role, low}), {});
  return terms_.intern(terms_.label_of({kOperand, role, label_of_view(operand)}),
                       {model_.view(operand).variable});
}

/// Returns the limit that goes with them.
Value SymmetryGraph::append_terms(const Primitive& row, Vertices& parts) {
  Value limit = row.parameters.back();
  for (size_t term = 0; const ViewId operand : row.operands) {
    const Value coefficient = row.parameters[term++];
    if (!is_a_literal(model_, operand)) {
      parts.push_back(operand_vertex(operand, coefficient));
      continue;
    }
    const Value low = model_.bounds(operand).low;
    const Vertex is_high = literal_vertex(model_.at_most(operand, low).opposite());
    parts.push_back(terms_.intern(terms_.label_of({kWeighted, coefficient}), {is_high}));
    limit -= coefficient * low;
  }
  return limit;
}

void SymmetryGraph::append_operands(const Primitive& primitive, Vertices& parts) {
  using enum Primitive::Kind;
  const size_t stride = primitive.kind == kEdgeFinding                              ? 2
                        : primitive.kind == kTimetable || primitive.kind == kEnergy ? 3
                                                                                    : 0;
  Vertices task;
  for (size_t place = 0; place < primitive.operands.size(); ++place) {
    const bool is_of_a_task = stride == 2 || (stride == 3 && place > 0);
    (is_of_a_task ? task : parts)
        .push_back(operand_vertex(primitive.operands[place], role_of(primitive, place)));
    if (is_of_a_task && task.size() == stride)
      parts.push_back(terms_.intern(terms_.label_of({kTask}), std::exchange(task, {})));
  }
}

void SymmetryGraph::add_primitive(size_t number) {
  const Primitive& primitive = model_.primitives()[number];
  std::vector<Value> description = {kPrimitive, static_cast<Value>(primitive.kind),
                                    primitive.condition.is(false) ? 1 : 0};
  Vertices parts;
  if (model_.is_row(number)) {
    description.push_back(append_terms(primitive, parts));
  } else if (only_compares(model_, primitive)) {
    for (const ViewId operand : primitive.operands) parts.push_back(model_.view(operand).variable);
  } else {
    append_operands(primitive, parts);
    const bool is_sum = primitive.kind <= Primitive::Kind::kLinearNotEqual;
    description.insert(description.end(),
                       is_sum ? primitive.parameters.end() - 1 : primitive.parameters.begin(),
                       primitive.parameters.end());
  }
  if (primitive.condition.variable != kNone)
    parts.push_back(terms_.intern(terms_.label_of({kCondition}), {literal_vertex(primitive.condition)}));
  terms_.intern(terms_.label_of(description), std::move(parts));
}

/// Where tables are too large to spell out, one can only map to another of its group, column by column.
void SymmetryGraph::add_table(const Extension& table) {
  heed_stop();
  Vertices parts;
  Value relation = -1;
  if (!spells_out_tables_) {
    relation = relations_.try_emplace(table.tuples.get(), std::ssize(relations_)).first->second;
    for (Value column = 0; const VarId variable : table.scope)
      parts.push_back(terms_.intern(terms_.label_of({kOperand, column++}), {variable}));
  }
  for (size_t row = 0; spells_out_tables_ && row < table.tuples->size(); ++row) {
    Vertices cells;
    bool is_valid = true;
    for (size_t column = 0; column < table.scope.size() && is_valid; ++column) {
      const Value value = table.tuples->at(row, column);
      if (value == kAny<Value>) continue;
      is_valid = model_.domain(table.scope[column]).contains(value);
      if (is_valid && model_.domain(table.scope[column]).size() > 1)
        cells.push_back(value_vertex(table.scope[column], value));
    }
    if (is_valid) parts.push_back(terms_.intern(terms_.label_of({kTuple}), std::move(cells)));
  }
  terms_.intern(terms_.label_of({kTable, table.supports ? 1 : 0, relation}), std::move(parts));
}

}  // namespace becc::dominance
