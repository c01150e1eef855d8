#include "frontend/instance.hpp"

#include "frontend/error.hpp"
#include "frontend/limits.hpp"
#include "frontend/xcsp3.hpp"

namespace becc {

std::vector<VarId> variables_of(const Constraint& constraint) {
  if (const auto* table = std::get_if<Extension>(&constraint.form)) return table->scope;
  return {std::get<Membership>(constraint.form).variable};
}

VarId Instance::add_auxiliary(ValueSet domain, uint32_t line) {
  const auto id = static_cast<VarId>(variables.size());
  if (id >= limits::kVariables) {
    unsupported("with auxiliary variables this passes the limit of " + std::to_string(limits::kVariables) +
                    " variables",
                line);
  }
  variables.push_back({.name = "$" + std::to_string(id),
                       .domain = std::make_shared<const ValueSet>(std::move(domain)),
                       .line = line,
                       .constrained = true,
                       .auxiliary = true});
  return id;
}

std::string Instance::value_text(VarId variable, Value value) const {
  if (!variables[variable].symbolic) return std::to_string(value);
  return symbols.names()[static_cast<size_t>(value - Symbols::kFirst)];
}

Instance read_instance(Bytes bytes) {
  const XmlDocument document(std::move(bytes));
  const Element root = document.root();
  if (root.name() != "instance") root.fail("the root element is " + root.tag() + ", not <instance>");
  Instance instance = read_xcsp3(root);
  for (const Constraint& constraint : instance.constraints) {
    for (const VarId variable : variables_of(constraint)) instance.variables[variable].constrained = true;
  }
  return instance;
}

}  // namespace becc
