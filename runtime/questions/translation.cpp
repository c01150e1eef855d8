#include "runtime/questions/translation.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace becc::rt {
namespace {

struct Wishes {
  std::set<Value> wanted;
  std::set<Value> excluded;
};

std::optional<Value> lowest_allowed(std::span<const format::Interval> domain, const Wishes& wishes) {
  if (!wishes.wanted.empty()) {
    const Value only = *wishes.wanted.begin();
    return wishes.wanted.size() == 1 && !wishes.excluded.contains(only) ? std::optional(only) : std::nullopt;
  }
  for (auto [value, high] : domain) {
    while (wishes.excluded.contains(value) && value < high) ++value;
    if (!wishes.excluded.contains(value)) return value;
  }
  return std::nullopt;
}

}  // namespace

std::optional<Translated> translate(const Image& image, std::span<const Assumption> assumptions) {
  Translated result;
  for (const format::Variable& variable : image.variables)
    result.values.push_back(image.declared(variable).front().low);
  std::map<size_t, Wishes> without_node;
  for (const auto& [number, value, equal] : assumptions) {
    const format::Variable& variable = image.variables[number];
    if (variable.node == kNone) {
      (equal ? without_node[number].wanted : without_node[number].excluded).insert(value);
      continue;
    }
    const std::span<const Value> values = image.values_of(variable);
    const auto found = std::ranges::lower_bound(values, value);
    if (found != values.end() && *found == value) {
      result.decisions.push_back({variable.node, static_cast<uint32_t>(found - values.begin()), !equal});
    } else if (equal) {
      return std::nullopt;
    }
  }
  for (const auto& [number, wishes] : without_node) {
    const std::optional<Value> value = lowest_allowed(image.declared(image.variables[number]), wishes);
    if (!value) return std::nullopt;
    result.values[number] = *value;
  }
  return result;
}

void read_solution(const Image& image, const Domains& domains, std::vector<Value>& values) {
  for (size_t number = 0; number < values.size(); ++number) {
    const format::Variable& variable = image.variables[number];
    if (variable.node != kNone)
      values[number] = image.values_of(variable)[domains.first_value(variable.node)];
  }
}

}  // namespace becc::rt
