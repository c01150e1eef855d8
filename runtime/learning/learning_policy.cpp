#include "runtime/learning/learning_policy.hpp"

#include <cmath>

#include "runtime/parameters/parameters.hpp"

namespace becc::rt {

LearningPolicy::LearningPolicy(const SolverOptions& options, bool has_primitives)
    : has_primitives_(has_primitives),
      adapts_(!options.paper && options.learning == Learning::kAuto),
      learning_(!options.paper && options.learning != Learning::kOff) {}

bool LearningPolicy::pays() const {
  const double cost =
      has_primitives_ ? 0 : std::log2(1 + params.learning_cost_weight * analysis_work_ / (search_work_ + 1));
  return ignored_decisions_ / conflicts_ >= params.learning_margin + cost;
}

void LearningPolicy::record(const Conflict& conflict) {
  if (!adapts_ || !may_pause()) return;
  if (!learning_) {
    pause_ -= static_cast<double>(conflict.search_work);
    learning_ = pause_ < 0;
    return;
  }
  ++conflicts_;
  search_work_ += static_cast<double>(conflict.search_work);
  analysis_work_ += static_cast<double>(conflict.analysis_work);
  ignored_decisions_ += conflict.ignored_decisions;
  if (conflicts_ < params.learning_window * trial_length_ &&
      analysis_work_ < params.learning_window_work * trial_length_)
    return;

  learning_ = pays();
  if (!learning_) {
    pause_ = params.learning_pause * (analysis_work_ + search_work_);
    trial_length_ *= params.learning_trial_growth;
  }
  for (double* sum : {&conflicts_, &search_work_, &analysis_work_, &ignored_decisions_})
    *sum *= learning_ ? params.learning_memory : 0;
}

}  // namespace becc::rt
