// The objective as a weighted sum.
#pragma once

#include "runtime/file/image_extender.hpp"
#include "runtime/file/model.hpp"
#include "runtime/optimization/goal.hpp"

namespace becc::rt {

/// score >= constant + the terms. Their magnitudes add up to far less than 64 bits hold.
struct CostSum {
  Operand score;
  int64_t constant;
  std::vector<WeightedOperand> terms;
};

/// Reads the sum that defines the goal's variable, and those that define its terms. Nothing if there is none.
std::optional<CostSum> cost_sum(const Model& model, const Goal& goal);

}  // namespace becc::rt
