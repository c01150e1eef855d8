// Solutions and statuses as the FlatZinc specification prints them.
#pragma once

#include <map>
#include <span>
#include <string>

#include "becc/becc.hpp"
#include "frontend/instance/directives.hpp"

namespace becc::cli {

constexpr const char* kSearchComplete = "==========\n";
constexpr const char* kUnsatisfiable = "=====UNSATISFIABLE=====\n";
constexpr const char* kUnbounded = "=====UNBOUNDED=====\n";
constexpr const char* kUnknown = "=====UNKNOWN=====\n";
constexpr const char* kFailed = "=====ERROR=====\n";

/// With its separator.
std::string solution_text(std::span<const ShownItem> shown, std::span<const Value> values);

struct RunFigures {
  /// Of one more search.
  void add(const Problem& problem, const Solver& solver);

  /// By their standard names.
  std::map<std::string, uint64_t> counts;
  bool is_finished = false;
  uint64_t solutions = 0;
  double init_seconds = 0;
  double solve_seconds = 0;
  std::optional<Value> objective = {};
  std::optional<Value> bound = {};
};

std::string statistics_text(const RunFigures& figures);

}  // namespace becc::cli
