#include "tools/cli/solve_command.hpp"

#include <chrono>
#include <iostream>

#include "tools/cli/optimize_command.hpp"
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
  options.threads = static_cast<unsigned>(command.integer("threads", 1, 1024).value_or(1));
  options.vector_level = command.choice<VectorLevel>("vector", {"auto", "portable", "avx2", "avx512"});
  return options;
}

Enumeration outcome_of(Status status) {
  return {status == Status::kSatisfiable ? 1U : 0U, status == Status::kUnsatisfiable};
}

Enumeration find_one(Solver& solver, Protocol& protocol) {
  const Answer answer = solver.solve();
  if (answer.status == Status::kSatisfiable) protocol.solution(answer.values);
  return outcome_of(answer.status);
}

Enumeration find_domains(Solver& solver, Protocol& protocol) {
  const RangesAnswer answer = solver.valid_ranges();
  if (answer.status == Status::kSatisfiable) protocol.domains(answer);
  return outcome_of(answer.status);
}

Enumeration find_many(Solver& solver, Protocol& protocol, uint64_t wanted, bool prints) {
  if (!prints && wanted == UINT64_MAX) return solver.enumerate();
  uint64_t seen = 0;
  return solver.enumerate([&](std::span<const Value> values) {
    return (!prints || protocol.solution(values)) && ++seen < wanted;
  });
}

}  // namespace

void add_solve_flags(CommandLine& command) {
  command.add_switch("count", "count the solutions without printing them");
  command.add_switch("all", "print every solution");
  command.add_option("solutions", "N", "stop after N solutions (default 1, unless counting or optimising)");
  command.add_switch("compact", "name whole arrays in solutions, as m[][], which PyCSP3 needs");
  command.add_repeatable("assume", "NAME=VALUE", "also NAME!=VALUE; may be repeated");
  command.add_switch("domains", "print the values that belong to some solution");
  add_optimize_flags(command);
  command.add_option("threads", "N", "search on N threads (default 1)");
  command.add_option("timeout", "SECONDS", "stop after that much wall-clock time");
  command.add_option("seed", "N", "vary the search (default 0); on one thread a seed fixes the run");
  command.add_option("propagator", "NAME", "auto, ac-be, ac3bit, htac, ct or strbit");
  command.add_option("var-order", "NAME", "auto, wdeg, activity, impact, ddeg or lex");
  command.add_option("restarts", "NAME", "auto, geometric, luby or none");
  command.add_option("learning", "WHEN", "learn clauses from conflicts: auto, on or off");
  command.add_option("vector", "LEVEL", "kernels to use: auto, portable, avx2 or avx512");
}

SolveCommand::SolveCommand(const CommandLine& command)
    : command_(command),
      options_(solver_options(command)),
      wanted_solutions_(command.integer("solutions", 1)
                            .value_or(command.has("count") || command.has("all") ? UINT64_MAX : 1)) {
  command.at_most_one_of({"count", "all", "domains"});
  command.at_most_one_of({"solutions", "domains"});
}

void SolveCommand::start_clock() const { catch_stop_signals(command_.seconds("timeout")); }

Subproblem SolveCommand::subproblem(const Problem& problem) const {
  Subproblem assumed;
  for (const std::string& text : command_.texts("assume"))
    assumed.assumptions.push_back(problem.assumption(text));
  return assumed;
}

bool SolveCommand::answer(const Problem& problem, const std::optional<Subproblem>& part) const {
  const std::optional<Optimization> optimization = optimization_of(command_, problem);
  Solver solver(problem, options_);
  const Subproblem wishes = part.value_or(Subproblem());
  for (const Assumption& assumption : wishes.assumptions) solver.assume(assumption);
  for (const Restriction& restriction : wishes.restrictions) solver.restrict_to(restriction);
  const InterruptOnSignal interrupter(solver);
  Protocol protocol(problem, command_.has("compact"), std::cout);
  const auto start = std::chrono::steady_clock::now();
  const bool enumerates = optimization || wanted_solutions_ > 1 || command_.has("count");
  Enumeration result{0, true};
  if (optimization) {
    result = find_optimum(part ? &solver : nullptr, *optimization,
                          command_.integer("solutions").value_or(UINT64_MAX), protocol);
  } else if (part && enumerates) {
    result = find_many(solver, protocol, wanted_solutions_, !command_.has("count"));
  } else if (part) {
    result = command_.has("domains") ? find_domains(solver, protocol) : find_one(solver, protocol);
  }
  if (command_.has("assume") && !command_.has("better-than") && result.complete && result.solutions == 0) {
    protocol.status("UNSATISFIABLE");
    protocol.conflict(stop_was_signalled() ? ConflictAnswer() : solver.conflict());
  }
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
  protocol.finish(result, solver.statistics(), enumerates);
  if (command_.has("stats")) protocol.more_statistics(solver.statistics(), elapsed.count());
  return result.complete || (!optimization && result.solutions >= wanted_solutions_);
}

}  // namespace becc::cli
