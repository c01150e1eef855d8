#include "tools/cli/flatzinc_output.hpp"

#include <sys/resource.h>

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

void RunFigures::add(const Problem& problem, const Solver& solver) {
  const Statistics statistics = solver.statistics();
  const std::map<std::string, uint64_t> more = solver.counters();
  counts["nodes"] += statistics.nodes;
  counts["failures"] += statistics.fails;
  counts["restarts"] += statistics.restarts;
  counts["nogoods"] += statistics.learned_clauses;
  counts["backjumps"] += more.at("backjumps");
  counts["propagations"] += more.at("propagations");
  counts["work"] += more.at("work");
  counts["peakDepth"] = std::max(counts["peakDepth"], more.at("peak_depth"));
  counts["openNodes"] = more.at("open_nodes");
  counts["propagators"] = more.at("propagators");
  uint64_t booleans = 0;
  for (size_t variable = 0; variable < problem.variable_count(); ++variable) {
    const std::vector<ValueRange> domain = problem.declared_domain(variable);
    booleans += domain.front().low >= 0 && domain.back().high <= 1 ? 1 : 0;
  }
  counts["variables"] = problem.variable_count();
  counts["boolVariables"] = booleans;
  counts["intVariables"] = problem.variable_count() - booleans;
  counts["floatVariables"] = counts["setVariables"] = 0;
}

std::string statistics_text(const RunFigures& figures) {
  std::string text;
  const auto add = [&](const std::string& name, auto value) {
    text.append("%%%mzn-stat: ").append(name).append("=" + std::to_string(value) + "\n");
  };
  add("initTime", figures.init_seconds);
  add("solveTime", figures.solve_seconds);
  add("solutions", figures.solutions);
  for (const auto& [name, count] : figures.counts)
    add(name, name == "openNodes" && figures.is_finished ? 0 : count);
  rusage usage{};
  ::getrusage(RUSAGE_SELF, &usage);
  add("peakMem", static_cast<double>(usage.ru_maxrss) / 1024);
  if (figures.objective) add("objective", *figures.objective);
  if (figures.bound) add("objectiveBound", *figures.bound);
  return text + "%%%mzn-stat-end\n";
}

}  // namespace becc::cli
