// The flags and printing that berun and besolve share.
#pragma once

#include <optional>

#include "becc/becc.hpp"
#include "tools/cli/command_line.hpp"

namespace becc::cli {

/// All but `--paper` and `--stats`, which the compiler has too.
void add_solve_flags(CommandLine& command);

/// The questions that berun and besolve share.
class SolveCommand {
 public:
  explicit SolveCommand(const CommandLine& command);

  /// From here on the time-out runs and signals get an answer, so call it before loading or compiling.
  void start_clock() const;

  [[nodiscard]] const SolverOptions& options() const { return options_; }
  [[nodiscard]] Subproblem subproblem(const Problem& problem) const;
  /// Prints the answer, and returns whether it is all that was asked. No subproblem stands for an empty one.
  bool answer(const Problem& problem, const std::optional<Subproblem>& part) const;

 private:
  const CommandLine& command_;
  SolverOptions options_;
  uint64_t wanted_solutions_;
};

}  // namespace becc::cli
