// The lines of an answer.
#pragma once

#include <ostream>
#include <string>

#include "becc/becc.hpp"
#include "tools/cli/solution_layout.hpp"
#include "tools/cli/wording.hpp"

namespace becc::cli {

/// Writes the XCSP3 competition's output lines, flushing each.
class Protocol {
 public:
  Protocol(const Problem& problem, bool compact, std::ostream& out);

  /// Only the first status is printed.
  void status(std::string_view word);
  /// False if the output cannot be written.
  bool solution(std::span<const Value> values);
  /// Of an optimisation: what is asked, each better cost (false if it cannot be written), and the end.
  void objective(const std::optional<Objective>& chosen);
  bool better_cost(Value cost);
  /// In case search does not stop in time when it is told to.
  void keep_for_a_forced_exit(const Optimum& best, bool is_the_models_own) const;
  void optimum(const Optimum& optimum, bool is_the_models_own);
  void domains(const RangesAnswer& answer);
  void conflict(const ConflictAnswer& answer);
  /// The status, if it is still due, and the statistics.
  void finish(const Enumeration& result, const Statistics& statistics, bool was_enumerating);
  void more_statistics(const Statistics& statistics, double search_seconds);

 private:
  [[nodiscard]] std::string instantiation(const std::string& attributes, std::span<const Value> values) const;
  [[nodiscard]] std::string solution_and_bound(const Optimum& optimum, bool is_the_models_own) const;

  const Problem& problem_;
  std::ostream& out_;
  Wording wording_;
  SolutionLayout layout_;
  std::string list_;
  bool has_status_ = false;
};

}  // namespace becc::cli
