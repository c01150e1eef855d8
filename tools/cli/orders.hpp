// Checks a sheet of orders, row by row.
#pragma once

#include "tools/cli/report.hpp"

namespace becc::cli {

/// The header names variables. A cell that is empty or `*` leaves its variable open. The solver's assumptions
/// hold too.
Ending check_orders(const Problem& problem, Solver& solver, const std::string& path, Report& report);

}  // namespace becc::cli
