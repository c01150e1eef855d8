// The objective as a weighted sum.
#pragma once

#include "runtime/file/image_extender.hpp"
#include "runtime/file/model.hpp"
#include "runtime/optimization/objective_view.hpp"

namespace becc::rt {

/// objective >= constant + the terms. Their magnitudes add up to far less than 64 bits hold.
struct CostSum {
  ViewId objective;
  int64_t constant;
  std::vector<LinearTerm> terms;
};

/// Reads the sum that defines the objective's variable, and those that define its terms. Nothing if there is
/// none.
std::optional<CostSum> cost_sum(const Model& model, const ObjectiveView& objective_view);

}  // namespace becc::rt
