// The flags that give prices, and a budget.
#pragma once

#include "becc/becc.hpp"
#include "tools/cli/command_line.hpp"

namespace becc::cli {

void add_price_flags(CommandLine& command);

inline bool has_prices(const CommandLine& command) {
  return command.has("price") || command.has("prices") || command.has("prices-from");
}

/// All in the unit of the finest amount.
DecimalPrices prices_of(const CommandLine& command, const Problem& problem);

std::optional<Budget> budget_of(const CommandLine& command, const DecimalPrices& prices);

}  // namespace becc::cli
