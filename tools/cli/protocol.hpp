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

  Protocol(const Problem& problem, bool compact, std::ostream& out);

  void status(std::string_view word) override;
  bool solution(std::span<const Value> values) override;
  void aim(const Aim& aim) override;
  bool better(const Optimum& best) override;
  void optimum(const Optimum& optimum) override;
  void domains(const RangesAnswer& answer) override;
  void value_counts(const ValueCounts& counts) override;
  void conflict(const ConflictAnswer& answer) override;
  void rules(const RulesAnswer& answer) override;
  void finish(const Ending& ending, const Statistics& statistics,
              std::optional<double> search_seconds) override;

 protected:
  [[nodiscard]] virtual std::string instantiation(const std::string& attributes,
                                                  std::span<const Value> values) const;

 private:
  [[nodiscard]] std::string solution_and_bound(const Optimum& optimum) const;

  const Problem& problem_;
  std::ostream& out_;
  Wording wording_;
  SolutionLayout layout_;
  std::string list_;
  Aim aim_;
  bool has_status_ = false;
};

}  // namespace becc::cli
