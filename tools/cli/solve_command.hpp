// The flags and printing that berun and besolve share.
#pragma once

#include <memory>
#include <optional>

#include "tools/cli/command_line.hpp"
#include "tools/cli/report.hpp"

namespace becc::cli {

/// All but `--paper` and `--stats`, which the compiler has too.
void add_solve_flags(CommandLine& command);

/// The questions that berun and besolve share. With `--json` or `--csv`, standard output holds only the
/// answer for as long as this lives, and whatever else is printed goes to standard error.
class SolveCommand {
 public:
  explicit SolveCommand(const CommandLine& command);
  SolveCommand(const SolveCommand&) = delete;
  SolveCommand& operator=(const SolveCommand&) = delete;
  ~SolveCommand();

  /// From here on the time-out runs and signals get an answer, so call it before loading or compiling.
  void start_clock() const;

  [[nodiscard]] const SolverOptions& options() const { return options_; }
  [[nodiscard]] Subproblem subproblem(const Problem& problem) const;
  /// Prints the answer, and returns whether it is all that was asked. No subproblem stands for an empty one.
  bool answer(const Problem& problem, const std::optional<Subproblem>& part) const;

 private:
  [[nodiscard]] std::unique_ptr<Report> make_report(const Problem& problem, std::ostream& out,
                                                    const DecimalPrices* prices) const;
  [[nodiscard]] bool lists_solutions() const;
  Ending find_solutions(const Problem& problem, Solver& solver, const DecimalPrices& prices,
                        Report& report) const;
  void explain(const Problem& problem, Solver& solver, Report& report) const;

  const CommandLine& command_;
  SolverOptions options_;
  uint64_t wanted_solutions_;
  std::optional<uint64_t> samples_;
  std::streambuf* standard_output_;
};

}  // namespace becc::cli
