// One answer from the outputs of a split's parts.
#pragma once

#include "tools/cli/command_line.hpp"
#include "tools/cli/parts.hpp"

namespace becc::cli {

/// Prints one answer from the parts' outputs, which may be concatenated in any order. One solution settles
/// satisfiability; anything else is refused unless every part is there once and complete.
void merge_outputs(CommandLine& command, const Parts& parts, const std::vector<std::string>& files);

}  // namespace becc::cli
