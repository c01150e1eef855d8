// The best solution.
#pragma once

#include "runtime/questions/portfolio.hpp"

namespace becc::rt {

Optimum optimize(const Model& model, Portfolio& portfolio, const Subproblem& assumed,
                 const Optimization& request);

}  // namespace becc::rt
