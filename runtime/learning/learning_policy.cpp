#include "runtime/learning/learning_policy.hpp"

#include <cmath>

namespace becc::rt {

LearningPolicy::LearningPolicy(const SolverOptions& options, bool eager)
    : eager_(eager),
      adapts_(!options.paper && options.learning == Learning::kAuto),
      learning_(!options.paper && options.learning != Learning::kOff) {}

bool LearningPolicy::pays() const {
  constexpr double kMargin = 0.5;  // in levels; it stands for the upkeep of the clauses
  return levels_skipped_ / conflicts_ >= kMargin + (eager_ ? 0 : std::log2(1 + ticks_ / events_));
}

bool LearningPolicy::record(const Conflict& conflict) {
  constexpr double kWindow = 200;
  constexpr double kWindowTicks = 1e5;  // an expensive analysis is judged sooner
  constexpr double kPausePerCost = 4;
  constexpr double kGrowth = 1.5;
  constexpr double kMemory = 0.75;
  if (!adapts_) return false;
  if (!learning_) {
    pause_ -= static_cast<double>(conflict.events);
    learning_ = pause_ < 0;
    return learning_;
  }
  ++conflicts_;
  events_ += static_cast<double>(conflict.events);
  ticks_ += static_cast<double>(conflict.analysis_ticks);
  levels_skipped_ += conflict.level - conflict.lbd;
  if (conflicts_ < kWindow * patience_ && ticks_ < kWindowTicks * patience_) return false;

  learning_ = pays();
  if (!learning_) {
    pause_ = kPausePerCost * (ticks_ + events_);
    patience_ *= kGrowth;
  }
  for (double* sum : {&conflicts_, &events_, &ticks_, &levels_skipped_}) *sum *= learning_ ? kMemory : 0;
  return !learning_;
}

}  // namespace becc::rt
