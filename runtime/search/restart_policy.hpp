// The restart policy: when search starts again from the root.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>

#include "becc/becc.hpp"
#include "runtime/parameters/parameters.hpp"

namespace becc::rt {

/// Term `index`, from 1, of 1 1 2 1 1 2 4 ... (Luby, Sinclair and Zuckerman, 1993).
constexpr uint64_t luby(uint64_t index) {
  while (!std::has_single_bit(index + 1)) index -= std::bit_floor(index) - 1;
  return (index + 1) / 2;
}

/// The failures that run `run`, from 1, may have. They never shrink below 1, or search would only restart.
inline double planned_cutoff(const RestartPlan& plan, uint64_t run) {
  using enum RestartPlan::Growth;
  const auto scale = static_cast<double>(std::max<uint64_t>(plan.scale, 1));
  switch (plan.growth) {
    case kConstant: return scale;
    case kLinear: return scale * static_cast<double>(run);
    case kGeometric: return scale * std::pow(plan.base > 1 ? plan.base : 1, static_cast<double>(run - 1));
    case kLuby: return scale * static_cast<double>(luby(run));
    default: return HUGE_VAL;
  }
}

/// How many failures each run may have.
class RestartPolicy {
 public:
  RestartPolicy(const SolverOptions& options, bool has_primitives)
      : policy_(options.paper && options.restarts == Restarts::kAuto ? Restarts::kGeometric
                                                                     : options.restarts),
        plan_(options.plan ? options.plan->restarts : std::nullopt),
        luby_unit_(policy_ == Restarts::kLuby ? params.restart_plain_luby_unit
                   : has_primitives           ? params.restart_luby_unit
                                              : params.restart_luby_unit_tables) {
    advance(0, false);
  }

  /// A policy that the user chose has no restarts but its own.
  [[nodiscard]] bool is_automatic() const { return !plan_ && policy_ == Restarts::kAuto; }
  [[nodiscard]] bool is_due(uint64_t fails) const {
    return (plan_ ? plan_->growth != RestartPlan::Growth::kNoRestarts : policy_ != Restarts::kNever) &&
           static_cast<double>(fails) >= due_at_;
  }
  void on_learned(uint32_t lbd) {
    ++clauses_;
    ++clauses_since_restart_;
    const auto follow = [&](double& mean, double window) {
      mean += (lbd - mean) / std::min(window, clauses_);
    };
    follow(recent_lbd_, params.restart_lbd_fast_window);
    follow(usual_lbd_, params.restart_lbd_slow_window);
  }
  /// The latest clauses are worse than usual (Audemard and Simon, CP 2012; Biere and Fröhlich, POS 2015).
  [[nodiscard]] bool has_rising_lbd() const {
    return is_automatic() && clauses_since_restart_ >= params.restart_lbd_min_fails &&
           recent_lbd_ > params.restart_lbd_margin * usual_lbd_;
  }
  void on_quick_restart() { clauses_since_restart_ = 0; }
  /// Ends the current run.
  void make_due() { due_at_ = 0; }

  /// A new run starts. Without learning, each restart loses the work that its nogoods do not keep, so the
  /// default makes them rare soon; with learning a restart loses little.
  void advance(uint64_t fails, bool learning) {
    due_at_ = static_cast<double>(fails);
    if (plan_) {
      due_at_ += planned_cutoff(*plan_, ++runs_);
    } else if (policy_ == Restarts::kLuby || (policy_ == Restarts::kAuto && learning)) {
      due_at_ += luby_unit_ * static_cast<double>(luby(++runs_));
    } else {
      due_at_ += cutoff_;
      cutoff_ *= policy_ == Restarts::kAuto ? params.restart_geometric_growth
                                            : params.restart_plain_geometric_growth;
    }
  }

  /// On tables, a branch that stays short means a tree that can be finished, and restarts then double the
  /// failures even with learning. So the run lasts longer than all before it.
  void stretch_if_shallow(uint64_t fails, size_t depth) {
    if (is_automatic() && depth <= params.restart_shallow_depth)
      due_at_ += params.restart_shallow_stretch * static_cast<double>(fails);
  }

 private:
  Restarts policy_;
  std::optional<RestartPlan> plan_;
  double luby_unit_;
  uint64_t runs_ = 0;  // of the plan, or of Luby's sequence
  double cutoff_ = params.restart_geometric_first;
  double due_at_ = 0;
  double clauses_ = 0;
  uint64_t clauses_since_restart_ = 0;
  double recent_lbd_ = 0;
  double usual_lbd_ = 0;
};

}  // namespace becc::rt
