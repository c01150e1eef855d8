#include <array>

#include "runtime/checks/descriptions.hpp"

namespace becc::rt {

std::string describe_origin(const Image& image, size_t position) {
  if (position >= image.origins.size()) return "";
  const auto [file, line] = image.origins[position];
  return ", from line " + std::to_string(line) + (file > 0 ? " of input " + std::to_string(file + 1) : "");
}

std::string describe_node(const Model& model, Node node) {
  const Image& image = model.image();
  const Node variable = image.is_bound(node) ? node & ~1U : node;
  if (variable >= image.variable_nodes() || model.declared_as[variable] == kNone)
    return "node " + std::to_string(variable);
  return std::string(image.string(image.variables[model.declared_as[variable]].name));
}

std::string describe_clause(const Model& model, std::span<const Literal> clause) {
  std::string text;
  for (const Literal& literal : clause)
    text += (text.empty() ? "on " : ", ") + describe_node(model, literal.node);
  return text.empty() ? "without literals" : text;
}

std::string describe_reason(const Model& model, Reason reason) {
  const Image& image = model.image();
  if (reason == kDecided) return "a unit clause";
  if (reason >= kByClause) return "a clause";
  if (!is_by_primitive(reason)) {
    const std::span<const uint32_t> tables = model.network.constraints_of(reason);
    return "a table" + (tables.empty() ? "" : describe_origin(image, image.clause_count() + tables.front()));
  }
  const uint32_t number = reason - kByPrimitive;
  if (number == image.primitives.size()) return "the linear relaxation";
  constexpr std::array kNames = {
      "linear",        "linear disequality", "equality", "maximum",      "product",       "element",
      "element",       "all-different",      "matching", "inverse",      "circuit",       "reachability",
      "lex",           "time-table",         "energy",   "edge-finding", "all-different", "cost network",
      "distinct lists"};
  return std::string("the ") + kNames.at(static_cast<size_t>(image.primitives[number].kind)) + " propagator" +
         describe_origin(image,
                         image.clause_count() + image.constraint_count() - image.primitives.size() + number);
}

}  // namespace becc::rt
