// One run of fzn-becc: compiling, searching, and widening the ranges of unbounded variables until the answer
// is sure.
#pragma once

#include <set>
#include <unordered_set>

#include "frontend/flatzinc/unbounded/confinement.hpp"
#include "frontend/text/bytes.hpp"
#include "tools/cli/command_line.hpp"
#include "tools/cli/flatzinc_output.hpp"

namespace becc::cli {

class FlatZincRun {
 public:
  /// Reads the flags.
  explicit FlatZincRun(const CommandLine& command);

  void answer(const std::string& file);

 private:
  enum class End { kStopped, kComplete, kEndless };

  /// Within the current ranges.
  Problem compile_model();
  End search(const Problem& problem);
  std::optional<End> search_near_zero(const Problem& problem, Solver& solver);
  End search_while_it_pays(const Problem& problem, Solver& solver);
  End satisfy(Solver& solver);
  End optimize(Solver& solver);
  void keep_bound_if_proved();
  End search_wider_ranges();

  [[nodiscard]] bool must_stop() const;
  [[nodiscard]] std::vector<Value> unbounded_values(std::span<const Value> values) const;
  [[nodiscard]] bool any_best_solution_will_do(bool optimizes) const;
  void warn_of_ignored_annotations(const std::set<std::string>& choices);
  void finish(End end);

  const CommandLine& command_;
  uint64_t max_solutions_ = UINT64_MAX;
  SolverOptions options_;
  std::string file_;
  std::optional<Bytes> text_;  // kept while it may have to be compiled again
  std::optional<flatzinc::Confinement> confinement_;
  std::string cut_warning_;
  bool has_tried_boxes_ = false;
  Directives directives_;
  RunFigures figures_;
  std::unordered_set<std::string> printed_;  // if a wider search may find them again
  std::string best_;                         // unless it is printed
};

}  // namespace becc::cli
