#include "passes/ir/primitives.hpp"

#include <algorithm>
#include <array>

namespace becc {

Value Mapping::at(Value input) const {
  return outputs[static_cast<size_t>(std::ranges::lower_bound(*inputs, input) - inputs->begin())];
}

Value ViewDefinition::at(Value input) const {
  if (kind == Kind::kTest) return input == argument ? 1 : 0;
  return kind == Kind::kMapped ? mapping->at(input) : input + argument;
}

const char* name_of(Primitive::Kind kind) {
  constexpr std::array kNames = {"at-most",
                                 "not-equal",
                                 "equal",
                                 "maximum",
                                 "product",
                                 "element-bounds",
                                 "element-values",
                                 "all-different",
                                 "matching",
                                 "inverse",
                                 "circuit",
                                 "reachability",
                                 "lex",
                                 "timetable",
                                 "energy",
                                 "edge-finding",
                                 "all-different-bounds",
                                 "cost-network",
                                 "distinct-lists"};
  return kNames[static_cast<size_t>(kind)];
}

std::vector<VarId> Clause::variables() const {
  std::vector<VarId> all(literals.size());
  std::ranges::transform(literals, all.begin(), &DomainLiteral::variable);
  return all;
}

std::vector<VarId> PrimitiveSet::variables_of(const Primitive& primitive) const {
  std::vector<VarId> variables{primitive.condition.variable};
  for (const ViewId operand : primitive.operands) variables.push_back(views[operand / 2].variable);
  std::ranges::sort(variables);
  variables.erase(std::unique(variables.begin(), variables.end()), variables.end());
  std::erase(variables, kNone);
  return variables;
}

}  // namespace becc
