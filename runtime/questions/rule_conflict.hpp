// Which rules of the source refuse a choice, and which add nothing.
#pragma once

#include "runtime/questions/portfolio.hpp"

namespace becc::rt {

/// Throws `Error` unless they are values that `owner` declares.
std::vector<Assumption> cells_of(const Image& image, const format::Probe& probe, const Image& owner);

/// Searches the file's second problem, in which each rule holds only while its switch is on.
class RuleSearch {
 public:
  /// Throws `Error` if the file has no rules, or they are damaged.
  RuleSearch(const Image& image, StopCondition& stop);

  /// `host` sets the limits.
  RulesAnswer minimal_rules(Portfolio& host, const Subproblem& assumed);
  /// Of the rules with probes, each that the others imply. The assumptions have a solution. May throw
  /// `Stopped`.
  std::vector<SourceRule> redundant_rules(Portfolio& host, const Subproblem& assumed);

 private:
  struct Probed {
    Decision on;
    std::vector<const format::Probe*> violations = {};
  };

  /// `assumed` switches on all the rules but those. Halving lets the levels of the others stay propagated.
  void find_redundant(std::span<const Probed> rules, Decisions& assumed, const Search::Hooks& hooks,
                      Decisions& redundant);
  [[nodiscard]] RulesAnswer answer_with(Decisions switches) const;

  const Image& image_;
  Model switched_;
  Portfolio portfolio_;
  Decisions least_values_;
};

}  // namespace becc::rt
