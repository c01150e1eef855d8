// Follows a known solution through a search, and stops at the first step that cuts it off.
#pragma once

#include "runtime/checks/checks.hpp"
#include "runtime/optimization/incumbent.hpp"
#include "runtime/search/engine.hpp"

namespace becc::rt {

/// The constructor and the checks throw `CheckFailure`.
class SolutionTracker {
 public:
  SolutionTracker(const Engine& engine, std::shared_ptr<KnownSolution> known);

  /// While all decisions agree with the solution, propagation must keep it.
  void read_event(uint32_t index);
  void backtracked();
  /// These two return whether the solution still counts.
  bool check_consequence(std::span<const Literal> clause, const char* what) const;
  bool check_row(const std::function<bool(std::span<const int64_t>)>& holds) const;
  void take_premise(std::span<const Literal> clause);

 private:
  [[nodiscard]] bool satisfies(std::span<const Literal> clause) const;

  const Engine& engine_;
  std::shared_ptr<KnownSolution> known_;
  NodeValues values_;         // of the factors too
  uint32_t left_at_ = kNone;  // the event of the first decision against it
};

}  // namespace becc::rt
