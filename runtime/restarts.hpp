#pragma once

#include <bit>
#include <cstdint>

#include "becc/becc.hpp"

namespace becc::rt {

/// Term `index`, from 1, of 1 1 2 1 1 2 4 ... (Luby, Sinclair and Zuckerman, 1993).
constexpr uint64_t luby(uint64_t index) {
  while (!std::has_single_bit(index + 1)) index -= std::bit_floor(index) - 1;
  return (index + 1) / 2;
}

/// How many failures each run may have.
class RestartSchedule {
 public:
  explicit RestartSchedule(const SolverOptions& options)
      : policy_(options.restarts == Restarts::kAuto ? Restarts::kGeometric : options.restarts) {
    advance(0);
  }

  [[nodiscard]] bool is_due(uint64_t fails) const {
    return policy_ != Restarts::kNever && static_cast<double>(fails) >= due_at_;
  }

  /// A new run starts.
  void advance(uint64_t fails) {
    ++runs_;
    due_at_ = static_cast<double>(fails) +
              (policy_ == Restarts::kLuby ? kLubyUnit * static_cast<double>(luby(runs_)) : cutoff_);
    if (policy_ == Restarts::kGeometric) cutoff_ *= kGrowth;
  }

 private:
  static constexpr double kLubyUnit = 100;
  static constexpr double kGrowth = 1.1;

  Restarts policy_;
  uint64_t runs_ = 0;
  double cutoff_ = 10;
  double due_at_ = 0;
};

}  // namespace becc::rt
