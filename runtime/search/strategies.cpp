#include "runtime/search/strategies.hpp"

#include <array>
#include <cmath>

namespace becc::rt {
namespace {

using Variables = BranchingStrategy::Variables;
using Values = BranchingStrategy::Values;

struct Turn {
  BranchingStrategy strategy;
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

StrategyRotation::StrategyRotation(bool enabled, bool has_plan) : has_plan_(has_plan) {
  if (enabled) next_slice();
}

void StrategyRotation::next_slice() {
  constexpr double kFirstShare = 60'000;  // a few milliseconds
  constexpr double kGrowth = 1.5;
  const size_t round = slices_ / kRound.size();
  constexpr Turn kPlanned{{.follows_the_plan = true}, 3};
  const bool is_planned = has_plan_ && !current_.follows_the_plan && slices_ % kRound.size() % 4 == 0;
  const Turn& turn = is_planned ? kPlanned : kRound[slices_++ % kRound.size()];
  current_ = turn.strategy;
  slice_end_ = work_ + static_cast<uint64_t>(turn.share * kFirstShare * std::pow(kGrowth, round));
}

}  // namespace becc::rt
