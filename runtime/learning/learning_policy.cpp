#include "runtime/learning/learning_policy.hpp"

#include <cmath>

#include "runtime/parameters/parameters.hpp"

namespace becc::rt {

LearningPolicy::LearningPolicy(const SolverOptions& options, bool has_primitives)
    : has_primitives_(has_primitives),
      adapts_(!options.paper && options.learning == Learning::kAuto),
      learning_(!options.paper && options.learning != Learning::kOff) {}

bool LearningPolicy::pays() const {
  const double cost = has_primitives_ ? 0 : std::log2(1 + causes_ / events_);
  return ignored_decisions_ / conflicts_ >= params.learning_margin + cost;
}

void LearningPolicy::record(const Conflict& conflict) {
  if (!adapts_ || !may_pause()) return;
  if (!learning_) {
    pause_ -= static_cast<double>(conflict.work);
    learning_ = pause_ < 0;
    return;
  }
  ++conflicts_;
  work_ += static_cast<double>(conflict.work);
  events_ += static_cast<double>(conflict.events);
  causes_ += static_cast<double>(conflict.causes);
  ignored_decisions_ += conflict.ignored_decisions;
  if (conflicts_ < params.learning_window * trial_length_ &&
      causes_ < params.learning_window_causes * trial_length_)
    return;

  learning_ = pays();
  if (!learning_) {
    pause_ = params.learning_pause * work_;
    trial_length_ *= params.learning_trial_growth;
  }
  for (double* sum : {&conflicts_, &work_, &events_, &causes_, &ignored_decisions_})
    *sum *= learning_ ? params.learning_memory : 0;
}

}  // namespace becc::rt
