#include "frontend/instance/instance.hpp"

#include "frontend/text/error.hpp"
#include "frontend/text/limits.hpp"

namespace becc {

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

std::string Instance::value_text(VarId variable, Value value) const {
  return variables[variable].symbolic && symbols.has_code(value) ? symbols.name_of(value)
                                                                 : std::to_string(value);
}

}  // namespace becc
