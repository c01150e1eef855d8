// The flags that ask for the cheapest solution.
#pragma once

#include "becc/becc.hpp"
#include "tools/cli/command_line.hpp"

namespace becc::cli {

void add_price_flags(CommandLine& command);

inline bool has_prices(const CommandLine& command) { return command.has("price") || command.has("prices"); }

std::vector<Price> prices_of(const CommandLine& command, const Problem& problem);

}  // namespace becc::cli
