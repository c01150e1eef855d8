// Valid domains and minimal conflicts.
#pragma once

#include "runtime/questions/team.hpp"

/// A configurator's questions, each answered by a series of searches.
namespace becc::rt {

RangesAnswer propagated_domains(const Model& model, Team& team, const Subproblem& wishes);
RangesAnswer valid_domains(const Model& model, Team& team, const Subproblem& wishes);
ConflictAnswer minimal_conflict(Team& team, const Subproblem& wishes);

}  // namespace becc::rt
