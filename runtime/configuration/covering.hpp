// t-wise samples: few products that have every possible combination of t values.
#pragma once

#include "runtime/questions/portfolio.hpp"

namespace becc::rt {

/// Throws `Error` for a request that makes no sense, and `Stopped` if it is stopped before it has covered
/// everything.
CoveringSample covering_sample(Portfolio& portfolio, const Subproblem& assumed, const Covering& request);

}  // namespace becc::rt
