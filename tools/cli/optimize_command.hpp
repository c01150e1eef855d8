// Asking for an optimum, and printing the way to it.
#pragma once

#include <optional>

#include "tools/cli/command_line.hpp"
#include "tools/cli/protocol.hpp"

namespace becc::cli {

void add_optimize_flags(CommandLine& command);

/// Nothing if neither the flags nor the problem ask for one.
std::optional<Optimization> optimization_of(const CommandLine& command, const Problem& problem);

/// Prints all but the statistics. No solver stands for a part without solutions.
Enumeration find_optimum(Solver* solver, Optimization request, uint64_t most_solutions, Protocol& protocol);

}  // namespace becc::cli
