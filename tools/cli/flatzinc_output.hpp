// Solutions and statuses as the FlatZinc specification prints them.
#pragma once

#include <span>
#include <string>

#include "becc/becc.hpp"
#include "frontend/instance/directives.hpp"

namespace becc::cli {

constexpr const char* kSearchComplete = "==========\n";
constexpr const char* kUnsatisfiable = "=====UNSATISFIABLE=====\n";
constexpr const char* kUnknown = "=====UNKNOWN=====\n";
constexpr const char* kFailed = "=====ERROR=====\n";

/// With its separator.
std::string solution_text(std::span<const ShownItem> shown, std::span<const Value> values);

struct RunFigures {
  uint64_t solutions = 0;
  double init_seconds = 0;
  double solve_seconds = 0;
  std::optional<Value> objective = {};
  std::optional<Value> bound = {};
};

std::string statistics_text(const Problem& problem, const Statistics& statistics, const RunFigures& figures);

}  // namespace becc::cli
