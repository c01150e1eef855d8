// A FlatZinc model's search annotations as a plan for the runtime.
#pragma once

#include <set>

#include "becc/becc.hpp"
#include "frontend/instance/directives.hpp"

namespace becc::cli {

/// Null if they ask for nothing. Free search keeps the solver's own restarts. The names of the choices that
/// it does not know are added to `ignored`.
std::shared_ptr<const SearchPlan> plan_of(const Directives& directives, bool is_free,
                                          std::set<std::string>& ignored);

}  // namespace becc::cli
