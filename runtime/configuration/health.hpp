// What a product line says that its authors may not have meant.
#pragma once

#include "runtime/questions/rule_conflict.hpp"

namespace becc::rt {

/// `rules` is null if the file has no probes. May throw `Stopped`.
HealthReport health_report(Portfolio& portfolio, const Subproblem& assumed, RuleSearch* rules);

}  // namespace becc::rt
