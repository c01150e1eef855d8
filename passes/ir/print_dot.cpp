#include <algorithm>
#include <map>

#include "passes/ir/print.hpp"

namespace becc {
namespace {

/// A DOT string. Names come from the input, so they must not be able to end it.
std::string label(const std::string& text) {
  std::string escaped = "label=\"";
  for (const char c : text) {
    if (c == '"' || c == '\\' || c == '\n') escaped += '\\';
    escaped += c == '&' ? "&amp;" : std::string(1, c == '\n' ? 'n' : c);
  }
  return escaped + '"';
}

void print_dual_graph(const Unit& unit, const std::vector<Scope>& scopes, std::ostream& out) {
  std::vector<std::vector<size_t>> earlier_on(unit.instance.variables.size());
  for (size_t index = 0; index < scopes.size(); ++index) {
    const std::string name = "c" + std::to_string(index + 1);
    out << "  " << name << " [shape=box, " << label(name + "\n" + scope_text(unit, scopes[index])) << "];\n";
    std::map<size_t, Scope> shared;
    for (const VarId variable : scopes[index]) {
      std::vector<size_t>& others = earlier_on[variable];
      if (!others.empty() && others.back() == index) continue;  // a repeated variable
      for (const size_t other : others) shared[other].push_back(variable);
      others.push_back(index);
    }
    for (const auto& [other, variables] : shared) {
      out << "  c" << other + 1 << " -- " << name << " [" << label(scope_text(unit, variables)) << "];\n";
    }
  }
}

void print_encoded_graph(const Unit& unit, const BinaryCsp& ir, std::ostream& out) {
  for (VarId variable = 0; variable < ir.domains.size(); ++variable) {
    if (ir.domains[variable]) out << "  n" << variable << " [" << label(node_name(unit, variable)) << "];\n";
  }
  for (size_t index = 0; index < ir.factors.size(); ++index) {
    const Factor& factor = ir.factors[index];
    const VarId node = ir.node_of_factor(index);
    const std::string text = node_name(unit, node) + "\n" + scope_text(unit, factor.table.scope);
    out << "  n" << node << " [shape=box, " << label(text) << "];\n";
    for (const Index column : factor.mapped) {
      out << "  n" << node << " -- n" << factor.table.scope[column] << " [style=dashed];\n";
    }
  }
  for (const auto& [table, constraint] : ir.links) {
    out << "  n" << table.scope[0] << " -- n" << table.scope[1];
    if (constraint != kNone) out << " [" << label("c" + std::to_string(constraint + 1) + "*") << "]";
    out << ";\n";
  }
}

void print_primitive_nodes(const Unit& unit, std::ostream& out) {
  const PrimitiveSet& set = unit.primitives;
  for (const auto& [variable, range] : set.bounds_variables)
    out << "  n" << variable << " [" << label(node_name(unit, variable)) << "];\n";
  size_t number = 0;
  const auto print_node = [&](const char* name, const Scope& scope) {
    out << "  p" << ++number << " [shape=diamond, " << label(name) << "];\n";
    for (const VarId variable : scope) out << "  p" << number << " -- n" << variable << ";\n";
  };
  for (const Primitive& primitive : set.primitives)
    print_node(name_of(primitive.kind), set.variables_of(primitive));
  for (const Clause& clause : set.clauses) print_node("clause", clause.variables());
}

}  // namespace

void print_dot(const Unit& unit, std::ostream& out) {
  std::vector<Scope> scopes;
  if (const auto* csp = std::get_if<BinaryCsp>(&unit.ir)) {
    out << "graph encoded {\n";
    print_encoded_graph(unit, *csp, out);
    print_primitive_nodes(unit, out);
  } else if (std::holds_alternative<Refuted>(unit.ir)) {
    out << "graph refuted {\n";
  } else {
    for (const Constraint& constraint : unit.instance.constraints) scopes.push_back(variables_of(constraint));
    if (const auto* ir = std::get_if<Tables>(&unit.ir)) {
      for (const Table& table : ir->tables) scopes.push_back(table.scope);
    }
    for (const Primitive& primitive : unit.primitives.primitives)
      scopes.push_back(unit.primitives.variables_of(primitive));
    for (const Clause& clause : unit.primitives.clauses) scopes.push_back(clause.variables());
    out << "graph dual {\n";
    print_dual_graph(unit, scopes, out);
  }
  out << "}\n";
}

}  // namespace becc
