#include "passes/ir/print.hpp"

namespace becc {
namespace {

std::string text_of(const Unit& unit, const DomainLiteral& literal) {
  if (literal.variable == kNone) return literal.is(true) ? "true" : "false";
  const Variable& variable = unit.instance.variables[literal.variable];
  const ValueSet values = literal.values.intersect(*variable.domain);
  return variable.name + " in {" +
         (variable.symbolic ? unit.instance.symbols.text(values, " ") : values.text()) + "}";
}

std::string text_of(const Unit& unit, const ViewDefinition& view) {
  if (view.variable == kNone) return std::to_string(view.argument);
  std::string name = node_name(unit, view.variable);
  if (view.kind == ViewDefinition::Kind::kTest)
    return "(" + name + "=" + unit.instance.value_text(view.variable, view.argument) + ")";
  if (view.kind == ViewDefinition::Kind::kShifted)
    return view.argument == 0
               ? name
               : "(" + name + (view.argument > 0 ? "+" : "") + std::to_string(view.argument) + ")";
  for (size_t index = 0; index < view.mapping->outputs.size(); ++index) {
    name += (index == 0 ? "{" : ",") +
            unit.instance.value_text(view.variable, (*view.mapping->inputs)[index]) + ":" +
            std::to_string(view.mapping->outputs[index]);
  }
  return name + "}";
}

}  // namespace

void print_primitives(const Unit& unit, std::ostream& out) {
  const PrimitiveSet& set = unit.primitives;
  for (const auto& [variable, range] : set.bounds_variables)
    out << "range " << node_name(unit, variable) << ": " << range.low << ".." << range.high << "\n";
  for (const Primitive& primitive : set.primitives) {
    out << "primitive (line " << primitive.line << "): " << name_of(primitive.kind);
    for (const ViewId operand : primitive.operands)
      out << (operand % 2 == 0 ? " " : " -") << text_of(unit, set.views[operand / 2]);
    if (!primitive.parameters.empty()) out << ", with";
    for (const Value parameter : primitive.parameters) out << " " << parameter;
    if (!primitive.condition.is(true)) out << ", if " << text_of(unit, primitive.condition);
    out << "\n";
  }
  for (const auto& [literals, line] : set.clauses) {
    out << "clause (line " << line << "):";
    for (const DomainLiteral& literal : literals)
      out << (&literal == literals.data() ? " " : " or ") << text_of(unit, literal);
    out << "\n";
  }
  for (const auto& [literals] : unit.extension) {
    out << "extension:";
    for (const BooleanLiteral& literal : literals)
      out << (&literal == literals.data() ? " " : " or ") << node_name(unit, literal.variable) << " = "
          << literal.value;
    out << "\n";
  }
}

std::string summarize_primitives(const PrimitiveSet& set) {
  std::map<Primitive::Kind, size_t> counts;
  for (const Primitive& primitive : set.primitives) ++counts[primitive.kind];
  std::string text = std::to_string(set.bounds_variables.size()) + " ranges, " +
                     std::to_string(set.clauses.size()) + " clauses";
  for (const auto& [kind, count] : counts) text += ", " + std::to_string(count) + " " + name_of(kind);
  return text;
}

}  // namespace becc
