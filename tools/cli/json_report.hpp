// An answer as one JSON object.
#pragma once

#include <ostream>
#include <string>

#include "tools/cli/report.hpp"

namespace becc::cli {

/// Counts are strings of digits, since most JSON readers round long numbers.
class JsonReport final : public Report {
 public:
  static constexpr const char* kStoppedBeforeSearch = "{\"status\": \"UNKNOWN\", \"complete\": false}\n";

  JsonReport(const Problem& problem, std::ostream& out, const DecimalPrices* prices);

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

 private:
  enum class Open { kNothing, kObject, kSolutions };

  /// Prints whole members or items, after which the document is open that far.
  bool print(const std::string& text, Open open);
  void print_members(const std::string& members);
  [[nodiscard]] std::string value_of(size_t variable, Value value) const;
  [[nodiscard]] std::string assignment_of(std::span<const Value> values) const;
  [[nodiscard]] std::string members_of(const Optimum& optimum) const;
  [[nodiscard]] std::string domain_of(const RangesAnswer& answer, size_t variable) const;
  [[nodiscard]] std::string assumptions_of(std::span<const Assumption> assumptions) const;
  [[nodiscard]] std::string rules_of(std::span<const SourceRule> rules) const;

  const Problem& problem_;
  std::ostream& out_;
  std::vector<std::string> keys_;  // per variable
  const DecimalPrices* prices_;    // of listed solutions, or null
  std::string totals_ = "[";
  Aim aim_;
  std::string aim_members_;
  Open open_ = Open::kNothing;
};

}  // namespace becc::cli
