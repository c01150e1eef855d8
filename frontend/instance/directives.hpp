// What a model says beyond its solutions: what to show of them, and how to search.
#pragma once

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
           value_choice == "indomain_random";
  }
};

struct Directives {
  std::vector<ShownItem> shown;
  std::vector<SearchHint> search;
  /// The variables without bounds, and the magnitude that they were kept to.
  std::vector<VarId> unbounded;
  Value unbounded_limit = 0;
};

}  // namespace becc
