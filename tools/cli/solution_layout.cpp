#include "tools/cli/solution_layout.hpp"

#include <map>

namespace becc::cli {
namespace {

/// The last index runs fastest.
std::string cell_name(const Array& array, size_t cell) {
  std::string brackets;
  for (auto size = array.dimensions.rbegin(); size != array.dimensions.rend(); cell /= *size++)
    brackets.insert(0, "[" + std::to_string(cell % *size) + "]");
  return array.name + brackets;
}

}  // namespace

SolutionLayout::SolutionLayout(const Problem& problem, bool compact) {
  std::map<std::string, Array, std::less<>> arrays;
  if (compact) {
    for (const Array& array : problem.arrays()) arrays.emplace(array.name, array);
  }
  for (size_t next = 0; next < problem.variable_count();) {
    const std::string_view name = problem.name(next);
    const auto found = arrays.find(name.substr(0, name.find('[')));
    if (found == arrays.end()) {
      names.emplace_back(name);
      variables.push_back(next++);
      continue;
    }
    const Array array = std::move(arrays.extract(found).mapped());
    names.push_back(array.name);
    size_t cells = 1;
    for (const size_t size : array.dimensions) {
      names.back() += "[]";
      cells *= size;
    }
    for (size_t cell = 0; cell < cells; ++cell) {
      const bool declared = next < problem.variable_count() && problem.name(next) == cell_name(array, cell);
      variables.push_back(declared ? next++ : kHole);
    }
  }
}

}  // namespace becc::cli
