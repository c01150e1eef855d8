// The flags and printing that becc and besolve share.
#pragma once

#include "backend/container.hpp"
#include "tools/cli/command_line.hpp"

namespace becc::cli {

/// All but `--paper` and `--stats`, which the solver has too.
void add_compile_flags(CommandLine& command);

void list_passes(const CommandLine& command);

/// Compiles the files as the flags say, with their dumps and statistics.
FileImage compile(CommandLine& command, const std::vector<std::string>& inputs, bool may_need_rules = true);

}  // namespace becc::cli
