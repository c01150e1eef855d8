// The best solution.
#pragma once

#include "runtime/questions/team.hpp"

namespace becc::rt {

Optimum optimize(const Model& model, Team& team, const Subproblem& wishes, const Optimization& request);

}  // namespace becc::rt
