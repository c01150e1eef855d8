// The flags and printing that becc and besolve share.
#pragma once

#include "backend/container.hpp"
#include "tools/cli/command_line.hpp"

namespace becc::cli {

/// All but `--paper` and `--stats`, which the solver has too.
void add_compile_flags(CommandLine& command);

void list_passes(const CommandLine& command);

/// What the file is known to be for.
enum class Use { kAnyQuestion, kNoConflict, kOneSolution };

/// Compiles the files as the flags say, with their dumps and statistics.
FileImage compile(CommandLine& command, const std::vector<std::string>& inputs, Use use = Use::kAnyQuestion);

}  // namespace becc::cli
