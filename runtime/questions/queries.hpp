// Valid domains and minimal conflicts.
#pragma once

#include "runtime/questions/team.hpp"

/// A configurator's questions, each answered by a series of searches.
namespace becc::rt {

DomainsAnswer propagated_domains(const Image& image, Team& team, std::span<const Assumption> assumptions);
DomainsAnswer valid_domains(const Image& image, Team& team, std::span<const Assumption> assumptions);
ConflictAnswer minimal_conflict(const Image& image, Team& team, std::span<const Assumption> assumptions);

}  // namespace becc::rt
