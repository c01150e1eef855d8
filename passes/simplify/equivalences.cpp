// Equivalent literal substitution: the strongly connected components of the binary implication graph
// (Aspvall, Plass and Tarjan, 1979). Two clauses keep each replaced Boolean tied to the one that stands for
// it.
#include "frontend/text/stop.hpp"
#include "passes/simplify/reductions.hpp"
#include "runtime/kernels/components.hpp"

namespace becc::simplification {
namespace {

/// Twice a Boolean's number, plus its value.
using Vertex = uint32_t;

/// kNone unless the literal gives a Boolean one value.
Vertex vertex_of(const LoweredModel& model, const DomainLiteral& literal) {
  if (!model.is_boolean(literal.variable) || model.truth_of(literal) != Truth::kOpen) return kNone;
  return 2 * literal.variable + (literal.values.contains(1) ? 1 : 0);
}

DomainLiteral literal_of(Vertex vertex) { return {vertex / 2, ValueSet::range(vertex % 2, vertex % 2)}; }

/// Per vertex, the first of its component.
std::vector<Vertex> find_equivalents(LoweredModel& model) {
  std::vector<std::pair<Vertex, Vertex>> arcs;
  for (const Clause& clause : model.clauses()) {
    if (clause.literals.size() != 2) continue;
    const Vertex a = vertex_of(model, clause.literals[0]);
    const Vertex b = vertex_of(model, clause.literals[1]);
    if (a != kNone && b != kNone) arcs.insert(arcs.end(), {{a ^ 1, b}, {b ^ 1, a}});
  }
  std::ranges::sort(arcs);
  heed_stop();
  rt::Components graph;
  auto next = arcs.begin();
  for (Vertex vertex = 0; vertex < 2 * model.variable_count(); graph.close_vertex(), ++vertex) {
    for (; next != arcs.end() && next->first == vertex; ++next) graph.add_arc(next->second);
  }
  std::vector<Vertex> equivalents = graph.find();
  std::vector<Vertex> firsts(equivalents.size(), kNone);
  for (Vertex vertex = 0; vertex < equivalents.size(); ++vertex) {
    Vertex& first = firsts[equivalents[vertex]];
    equivalents[vertex] = first = std::min(first, vertex);
    if (first == (vertex ^ 1)) throw Refuted();
  }
  return equivalents;
}

/// Returns whether it was replaced.
bool substitute_in(DomainLiteral& literal, const LoweredModel& model, std::span<const Vertex> equivalents) {
  if (literal.variable == kNone || equivalents[2 * size_t{literal.variable}] / 2 == literal.variable)
    return false;
  const Vertex vertex = vertex_of(model, literal);
  if (vertex != kNone) literal = literal_of(equivalents[vertex]);
  return vertex != kNone;
}

void substitute_in(Primitive& row, LoweredModel& model, std::span<const Vertex> equivalents) {
  const auto is_replaced = [&](ViewId operand) {
    const auto& [kind, variable, argument, mapping] = model.view(operand);
    return kind == ViewDefinition::Kind::kShifted && variable != kNone && argument == 0 &&
           equivalents[2 * size_t{variable}] / 2 != variable;
  };
  if (std::ranges::none_of(row.operands, is_replaced)) return;
  std::map<ViewId, Value> terms;
  Value limit = row.parameters.back();
  for (size_t term = 0; term < row.operands.size(); ++term) {
    const ViewId operand = row.operands[term];
    const Value coefficient = operand % 2 == 0 ? row.parameters[term] : -row.parameters[term];
    if (!is_replaced(operand)) {
      terms[operand & ~1U] += coefficient;
      continue;
    }
    const Vertex if_true = equivalents[2 * size_t{model.view(operand).variable} + 1];
    terms[model.view_of(if_true / 2)] += if_true % 2 == 1 ? coefficient : -coefficient;
    limit -= if_true % 2 == 1 ? 0 : coefficient;
  }
  row.operands.clear();
  row.parameters.clear();
  for (const auto& [operand, coefficient] : terms) {
    if (coefficient == 0) continue;
    row.operands.push_back(coefficient > 0 ? operand : negated(operand));
    row.parameters.push_back(std::abs(coefficient));
  }
  row.parameters.push_back(limit);
}

}  // namespace

bool substitute_equivalent_literals(LoweredModel& model) {
  const std::vector<Vertex> equivalents = find_equivalents(model);
  std::vector<bool> is_defined(model.variable_count());
  bool any = false;
  for (Clause& clause : model.clauses()) {
    heed_stop();
    bool has_changed = false;
    for (DomainLiteral& literal : clause.literals) {
      const VarId variable = literal.variable;
      if (!substitute_in(literal, model, equivalents)) continue;
      any = has_changed = true;
      if (is_defined[variable]) continue;
      is_defined[variable] = true;
      for (const Vertex vertex : {2 * variable, 2 * variable + 1})
        model.add_definition({{literal_of(equivalents[vertex]), literal_of(vertex ^ 1)}, clause.line});
    }
    if (has_changed) model.tidy(clause);
  }
  for (size_t number = 0; any && number < model.primitives().size(); ++number) {
    heed_stop();
    substitute_in(model.primitives()[number].condition, model, equivalents);
    if (model.is_row(number)) substitute_in(model.primitives()[number], model, equivalents);
  }
  return any;
}

}  // namespace becc::simplification
