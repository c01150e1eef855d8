#include "tools/cli/solve_command.hpp"

#include <chrono>
#include <iostream>

#include "tools/cli/protocol.hpp"
#include "tools/cli/stop_signals.hpp"

namespace becc::cli {
namespace {

SolverOptions solver_options(const CommandLine& command) {
  SolverOptions options;
  options.paper = command.has("paper");
  options.seed = command.integer("seed").value_or(0);
  options.propagation =
      command.choice<Propagation>("propagator", {"auto", "ac-be", "ac3bit", "htac", "ct", "strbit"});
  options.var_order =
      command.choice<VarOrder>("var-order", {"auto", "wdeg", "activity", "impact", "ddeg", "lex"});
  options.restarts = command.choice<Restarts>("restarts", {"auto", "geometric", "luby", "none"});
  options.learning = command.choice<Learning>("learning", {"auto", "on", "off"});
  if (options.paper && options.learning == Learning::kOn) throw UsageError("--paper never learns");
  options.vector_level = command.choice<VectorLevel>("vector", {"auto", "portable", "avx2", "avx512"});
  return options;
}

}  // namespace

void add_solve_flags(CommandLine& command) {
  command.add_switch("count", "count the solutions without printing them");
  command.add_switch("all", "print every solution");
  command.add_option("solutions", "N", "stop after N solutions (default 1, unless --count or --all)");
  command.add_option("timeout", "SECONDS", "stop after that much wall-clock time");
  command.add_option("seed", "N", "vary the search; the same seed gives the same run (default 0)");
  command.add_option("propagator", "NAME", "auto, ac-be, ac3bit, htac, ct or strbit");
  command.add_option("var-order", "NAME", "auto, wdeg, activity, impact, ddeg or lex");
  command.add_option("restarts", "NAME", "auto, geometric, luby or none");
  command.add_option("learning", "WHEN", "learn clauses from conflicts: auto, on or off");
  command.add_option("vector", "LEVEL", "kernels to use: auto, portable, avx2 or avx512");
}

void solve(const CommandLine& command, const std::function<Problem()>& load) {
  command.at_most_one_of({"count", "all"});
  const SolverOptions options = solver_options(command);
  const bool unlimited = command.has("count") || command.has("all");
  const uint64_t limit = command.integer("solutions", 1).value_or(unlimited ? UINT64_MAX : 1);
  catch_stop_signals(command.seconds("timeout"));

  const Problem problem = load();
  Solver solver(problem, options);
  const InterruptOnSignal interrupter(solver);
  Protocol protocol(problem, std::cout);
  const bool prints = !command.has("count");
  uint64_t seen = 0;
  Solver::SolutionCallback on_solution;
  if (prints || limit != UINT64_MAX) {
    on_solution = [&](std::span<const Value> values) {
      return (!prints || protocol.solution(values)) && ++seen < limit;
    };
  }
  const auto start = std::chrono::steady_clock::now();
  const Enumeration result = solver.enumerate(on_solution);
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
  protocol.finish(result, solver.statistics(), unlimited || limit > 1);
  if (command.has("stats")) protocol.more_statistics(solver.statistics(), elapsed.count());
}

}  // namespace becc::cli
