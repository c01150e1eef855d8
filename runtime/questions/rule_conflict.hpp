// Which rules of the source refuse a choice.
#pragma once

#include "runtime/questions/portfolio.hpp"

namespace becc::rt {

/// Searches the file's second problem, in which each rule holds only while its switch is on.
class RuleSearch {
 public:
  /// Throws `Error` if the file has no rules, or they are damaged.
  RuleSearch(const Image& image, StopCondition& stop);

  /// `host` sets the limits.
  RulesAnswer minimal_rules(Portfolio& host, const Subproblem& assumed);

 private:
  [[nodiscard]] RulesAnswer answer_with(Decisions switches) const;

  const Image& image_;
  Model switched_;
  Portfolio portfolio_;
};

}  // namespace becc::rt
