// The gaps at which an optimisation stops, and its log, which all the solving programs have.
#pragma once

#include "becc/becc.hpp"
#include "tools/cli/command_line.hpp"

namespace becc::cli {

void add_gap_flags(CommandLine& command);
void read_gaps(const CommandLine& command, Optimization& request);

/// Writes a line to standard error for each improvement, after that comment sign. The time counts from now.
std::function<void(const Improvement&)> improvement_log(const char* comment);

}  // namespace becc::cli
