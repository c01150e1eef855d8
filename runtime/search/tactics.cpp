#include "runtime/search/tactics.hpp"

#include <array>
#include <cmath>

namespace becc::rt {
namespace {

using Variables = Tactic::Variables;
using Values = Tactic::Values;

struct Turn {
  Tactic tactic;
  double share;
};

/// The static orders either win at once or not at all, so their turns are short.
constexpr std::array<Turn, 7> kRound = {{
    {{Variables::kAdaptive, Values::kSaved}, 3},
    {{Variables::kDeclaration, Values::kSmallest}, 1},
    {{Variables::kAdaptive, Values::kRandom}, 3},
    {{Variables::kActive, Values::kSaved}, 3},
    {{Variables::kWeightedDegree, Values::kSmallest}, 1},
    {{Variables::kAdaptive, Values::kLargest}, 2},
    {{Variables::kEarliest, Values::kSmallest}, 1},
}};

}  // namespace

Tactics::Tactics(bool enabled, bool has_plan) : has_plan_(has_plan) {
  if (enabled) next_spell();
}

void Tactics::next_spell() {
  constexpr double kFirstShare = 60'000;  // a few milliseconds
  constexpr double kGrowth = 1.5;
  const size_t round = spells_ / kRound.size();
  constexpr Turn kPlanned{{.follows_the_plan = true}, 3};
  const bool is_planned = has_plan_ && !current_.follows_the_plan && spells_ % kRound.size() % 4 == 0;
  const Turn& turn = is_planned ? kPlanned : kRound[spells_++ % kRound.size()];
  current_ = turn.tactic;
  spell_end_ = work_ + static_cast<uint64_t>(turn.share * kFirstShare * std::pow(kGrowth, round));
}

}  // namespace becc::rt
