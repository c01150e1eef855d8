// Valid domains and minimal conflicts.
#pragma once

#include "runtime/questions/portfolio.hpp"

/// A configurator's questions, each answered by a series of searches.
namespace becc::rt {

RangesAnswer propagated_domains(const Model& model, Portfolio& portfolio, const Subproblem& assumed);
RangesAnswer valid_domains(const Model& model, Portfolio& portfolio, const Subproblem& assumed);
ConflictAnswer minimal_conflict(Portfolio& portfolio, const Subproblem& assumed);

}  // namespace becc::rt
