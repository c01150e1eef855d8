// The flags that show and set the tuned numbers.
#pragma once

#include "tools/cli/command_line.hpp"

namespace becc::cli {

void add_parameter_flags(CommandLine& command);

/// Applies the environment's settings, and then the flags'. Returns whether it has listed the parameters,
/// which is then all that the program does.
bool answer_parameter_flags(const CommandLine& command);

}  // namespace becc::cli
