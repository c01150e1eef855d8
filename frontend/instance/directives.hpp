// What a model says beyond its solutions: what to show of them, and how to search.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "frontend/instance/expression.hpp"

namespace becc {

struct ShownItem {
  std::string name;
  bool is_boolean = false;
  std::vector<Interval> index_sets;  // none unless it is an array
  Terms cells;                       // variables and constants
};

/// A search annotation or a warm start, with the choices by their FlatZinc names.
struct SearchHint {
  std::vector<VarId> variables;
  std::string variable_choice = {};
  std::string value_choice = {};
  std::vector<Value> start = {};  // of a warm start, per variable

  [[nodiscard]] bool picks_inner_values() const {
    return value_choice == "indomain_median" || value_choice == "indomain_middle" ||
           value_choice == "indomain_random" || value_choice == "outdomain_median" ||
           value_choice == "outdomain_random";
  }
};

/// A restart annotation, by its FlatZinc name.
struct RestartHint {
  std::string name;
  double scale = 1;
  double base = 1;
};

struct NeighbourhoodHint {
  std::vector<VarId> variables;
  double percent_kept = 0;
};

struct Directives {
  std::vector<ShownItem> shown;
  std::vector<SearchHint> search;
  std::optional<RestartHint> restarts;
  std::vector<NeighbourhoodHint> neighbourhoods;
  uint32_t solve_line = 0;
  /// The annotations that have no effect, each with its first line.
  std::vector<std::pair<std::string, uint32_t>> ignored;
  /// What stands for each variable that was declared without bounds.
  Terms unbounded;
};

}  // namespace becc
