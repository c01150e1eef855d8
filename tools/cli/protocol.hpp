// The lines of an answer.
#pragma once

#include <ostream>
#include <string>

#include "tools/cli/report.hpp"
#include "tools/cli/solution_layout.hpp"
#include "tools/cli/wording.hpp"

namespace becc::cli {

/// The XCSP3 competition's output lines.
class Protocol : public Report {
 public:
  static constexpr const char* kStoppedBeforeSearch =
      "s UNKNOWN\nd NODES 0\nd FAILS 0\nd FOUND SOLUTIONS 0\nd INCOMPLETE EXPLORATION\n";

  /// With prices, each listed solution gets its own.
  Protocol(const Problem& problem, bool compact, std::ostream& out, const DecimalPrices* prices = nullptr);

  void status(std::string_view word) override;
  bool solution(std::span<const Value> values) override;
  void aim(const Aim& aim) override;
  bool better(const Optimum& best) override;
  void optimum(const Optimum& optimum) override;
  void domains(const RangesAnswer& answer) override;
  void value_counts(const ValueCounts& counts) override;
  void conflict(const ConflictAnswer& answer) override;
  void rules(const RulesAnswer& answer) override;
  void correction(const ConflictAnswer& answer) override;
  void health(const HealthReport& report) override;
  void orders(std::span<const Order> orders) override;
  void finish(const Ending& ending, const Statistics& statistics,
              std::optional<double> search_seconds) override;

 protected:
  [[nodiscard]] virtual std::string instantiation(const std::string& attributes,
                                                  std::span<const Value> values) const;

 private:
  [[nodiscard]] std::string solution_and_bound(const Optimum& optimum) const;
  /// Each after a blank.
  [[nodiscard]] std::string words_of(std::span<const Assumption> assumptions) const;
  void print_rule(std::string_view kind, const SourceRule& rule, bool has_text = true);

  const Problem& problem_;
  std::ostream& out_;
  const DecimalPrices* prices_;
  Wording wording_;
  SolutionLayout layout_;
  std::string list_;
  Aim aim_;
  bool has_status_ = false;
};

}  // namespace becc::cli
