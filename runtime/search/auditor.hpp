// What the checks of a checked build see of an engine.
#pragma once

#include <functional>
#include <memory>

#include "runtime/learning/conflict_analysis.hpp"

namespace becc::rt {

class Engine;

/// It only reads, and charges no work, so a run is the same with and without it.
class Auditor {
 public:
  /// Unless null, each new engine asks it for an auditor, which may be null too.
  static inline std::unique_ptr<Auditor> (*make)(const Engine&) = nullptr;

  Auditor() = default;
  Auditor(const Auditor&) = delete;
  Auditor& operator=(const Auditor&) = delete;
  virtual ~Auditor() = default;

  virtual void after_propagation(bool consistent) = 0;
  virtual void after_backtrack() = 0;
  /// At its conflict.
  virtual void on_learned(const LearnedClause& clause) = 0;
  /// The clause is said to follow from the problem and the premises. `what` names its kind.
  virtual void on_consequence(std::span<const Literal> clause, const char* what) = 0;
  /// The same for any constraint, which gets a value for every node.
  virtual void on_row(const std::function<bool(std::span<const int64_t>)>& holds) = 0;
  virtual void on_premise(std::span<const Literal> clause) = 0;
};

}  // namespace becc::rt
