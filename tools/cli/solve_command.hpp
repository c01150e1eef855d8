#pragma once

#include <functional>

#include "becc/becc.hpp"
#include "tools/cli/command_line.hpp"

namespace becc::cli {

/// All but `--paper` and `--stats`, which the compiler has too.
void add_solve_flags(CommandLine& command);

/// Answers as the flags say. The time-out already runs while `load` gets the problem.
void solve(const CommandLine& command, const std::function<Problem()>& load);

}  // namespace becc::cli
