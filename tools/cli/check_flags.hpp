// The flag of a checked build that names a known solution.
#pragma once

#include "becc/becc.hpp"
#include "tools/cli/command_line.hpp"

namespace becc::cli {

/// Adds nothing to another build.
void add_check_flags(CommandLine& command);

/// As `NAME=VALUE`.
std::vector<std::string> known_solution_of(const CommandLine& command);
/// Has the searches of that problem follow it, if there is one.
void track_known_solution(const CommandLine& command, const Problem& problem);

}  // namespace becc::cli
