// Valid domains and minimal conflicts.
#pragma once

#include "runtime/questions/portfolio.hpp"

/// A configurator's questions, each answered by a series of searches.
namespace becc::rt {

RangesAnswer propagated_domains(const Model& model, Portfolio& portfolio, const Subproblem& assumed);
/// `on_solution` sees the solutions that it finds on the way.
RangesAnswer valid_domains(const Model& model, Portfolio& portfolio, const Subproblem& assumed,
                           const std::function<void(const Domains&)>& on_solution = {});
ConflictAnswer minimal_conflict(Portfolio& portfolio, const Subproblem& assumed);

}  // namespace becc::rt
