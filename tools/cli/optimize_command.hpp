// Asking for an optimum, and printing the way to it.
#pragma once

#include <array>
#include <optional>

#include "tools/cli/command_line.hpp"
#include "tools/cli/report.hpp"

namespace becc::cli {

/// The flags that each ask another question than the model's own.
constexpr std::array kQuestions = {"minimize",     "maximize", "count",  "all",    "domains",
                                   "value-counts", "samples",  "t-wise", "health", "check-orders"};

void add_optimize_flags(CommandLine& command);

/// Nothing if neither the flags nor the problem ask for one.
std::optional<Optimization> optimization_of(const CommandLine& command, const Problem& problem);

/// Prints all but the statistics. No solver stands for a part without solutions.
Ending find_optimum(const Problem& problem, Solver* solver, Optimization request, uint64_t max_solutions,
                    Report& report);

/// The aim says whether the prices are made small or large.
Ending find_cheapest(Solver& solver, std::vector<Price> prices, const Aim& aim, Report& report);

}  // namespace becc::cli
