// The files and flags that say what to read.
#pragma once

#include "frontend/text/source.hpp"
#include "tools/cli/command_line.hpp"

namespace becc::cli {

void add_source_flags(CommandLine& command);

/// Whether the file is a variant table, by `--format` or by its name.
bool names_a_table(const CommandLine& command, const std::string& file);

/// The arguments that are not flags, if they can make up one problem.
std::vector<std::string> source_files(const CommandLine& command);

/// Those files, and the ones that `--forbidden` names.
Source read_source(CommandLine& command, const std::vector<std::string>& files);

}  // namespace becc::cli
