#include "tools/cli/flatzinc_output.hpp"

namespace becc::cli {

std::string solution_text(std::span<const ShownItem> shown, std::span<const Value> values) {
  std::string text;
  for (const auto& [name, is_boolean, index_sets, cells] : shown) {
    text.append(name).append(" = ");
    if (!index_sets.empty()) text += "array" + std::to_string(index_sets.size()) + "d(";
    for (const auto [low, high] : index_sets)
      text += std::to_string(low) + ".." + std::to_string(high) + ", ";
    if (!index_sets.empty()) text += "[";
    for (const Expr& cell : cells) {
      const Value value = cell.is_variable() ? values[cell.id()] : cell.value;
      if (&cell != cells.data()) text += ", ";
      text += !is_boolean ? std::to_string(value) : value == 1 ? "true" : "false";
    }
    text += index_sets.empty() ? ";\n" : "]);\n";
  }
  return text + "----------\n";
}

std::string statistics_text(const Problem& problem, const Statistics& statistics, const RunFigures& figures) {
  std::string text;
  const auto add = [&](const char* name, auto value) {
    text.append("%%%mzn-stat: ").append(name).append("=" + std::to_string(value) + "\n");
  };
  add("initTime", figures.init_seconds);
  add("solveTime", figures.solve_seconds);
  add("solutions", figures.solutions);
  add("variables", problem.variable_count());
  add("nodes", statistics.nodes);
  add("failures", statistics.fails);
  add("restarts", statistics.restarts);
  add("nogoods", statistics.learned_clauses);
  if (figures.objective) add("objective", *figures.objective);
  if (figures.bound) add("objectiveBound", *figures.bound);
  return text + "%%%mzn-stat-end\n";
}

}  // namespace becc::cli
