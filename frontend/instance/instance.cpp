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
