#include "tools/cli/solve_command.hpp"

#include <chrono>
#include <iostream>

#include "frontend/text/error.hpp"
#include "tools/cli/check_flags.hpp"
#include "tools/cli/csv_report.hpp"
#include "tools/cli/json_report.hpp"
#include "tools/cli/optimize_command.hpp"
#include "tools/cli/price_flags.hpp"
#include "tools/cli/stop_signals.hpp"

namespace becc::cli {
namespace {

SolverOptions solver_options(const CommandLine& command) {
  SolverOptions options;
  options.paper = command.has("paper");
  options.seed = command.integer("seed").value_or(0);
  options.propagation = command.choice<Propagation>(
      "propagator",
      {"auto", "ac-be", "ac3bit", "htac", "ct", "strbit", "str2", "pw-ct", "hac", "pw-ac", "cd"});
  options.var_order =
      command.choice<VarOrder>("var-order", {"auto", "wdeg", "activity", "impact", "ddeg", "lex"});
  options.restarts = command.choice<Restarts>("restarts", {"auto", "geometric", "luby", "none"});
  options.learning = command.choice<Learning>("learning", {"auto", "on", "off"});
  if (options.paper && options.learning == Learning::kOn) throw UsageError("--paper never learns");
  options.threads = static_cast<unsigned>(command.integer("threads", 1, 1024).value_or(1));
  options.vector_level = command.choice<VectorLevel>("vector", {"auto", "portable", "avx2", "avx512"});
  options.count_memory = command.bytes("count-memory").value_or(options.count_memory);
  return options;
}

Ending ending_of(Status status) {
  return Ending::of({status == Status::kSatisfiable ? 1U : 0U, status == Status::kUnsatisfiable},
                    status != Status::kUnknown);
}

Ending find_one(Solver& solver, Report& report) {
  const Answer answer = solver.solve();
  if (answer.status == Status::kSatisfiable) report.solution(answer.values);
  return ending_of(answer.status);
}

Ending find_domains(Solver& solver, Report& report) {
  const RangesAnswer answer = solver.valid_ranges();
  if (answer.status == Status::kSatisfiable) report.domains(answer);
  return ending_of(answer.status);
}

Ending find_many(Solver& solver, Report& report, uint64_t wanted, bool prints) {
  if (!prints && wanted == UINT64_MAX) {
    const auto [solutions, complete] = solver.count();
    return {solutions, complete, complete, true};
  }
  uint64_t seen = 0;
  const Enumeration result = solver.enumerate(
      [&](std::span<const Value> values) { return (!prints || report.solution(values)) && ++seen < wanted; });
  return Ending::of(result, result.solutions >= wanted, true);
}

Ending find_value_counts(Solver& solver, Report& report) {
  const ValueCounts counts = solver.value_counts();
  if (counts.status() == Status::kSatisfiable) report.value_counts(counts);
  const bool complete = counts.status() != Status::kUnknown;
  return {counts.total(), complete, complete, true};
}

Ending find_samples(Solver& solver, Report& report, uint64_t wanted, uint64_t seed) {
  uint64_t drawn = 0;
  const Status status = solver.sample(
      seed, [&](std::span<const Value> values) { return report.solution(values) && ++drawn < wanted; });
  return Ending::of({drawn, status == Status::kUnsatisfiable}, drawn == wanted);
}

void check_questions(const CommandLine& command) {
  std::vector<const char*> questions(kQuestions.begin(), kQuestions.end());
  questions.push_back(command.has("price") ? "price" : "prices");
  command.at_most_one_of(questions);
  command.at_most_one_of({"solutions", "domains", "value-counts", "samples", questions.back()});
  command.at_most_one_of({"json", "csv", "compact"});
  command.at_most_one_of({"csv", "count", "domains", "value-counts"});
  command.at_most_one_of({"explain", "better-than"});
}

}  // namespace

void add_solve_flags(CommandLine& command) {
  command.add_switch("count", "count the solutions without printing them");
  command.add_switch("all", "print every solution");
  command.add_option("solutions", "N", "stop after N solutions (default 1, unless counting or optimising)");
  command.add_switch("compact", "name whole arrays in solutions, as m[][], which PyCSP3 needs");
  command.add_repeatable("assume", "NAME=VALUE", "also NAME!=VALUE; may be repeated");
  command.add_switch("domains", "print the values that belong to some solution");
  command.add_switch("value-counts", "print how many solutions have each value");
  command.add_option("samples", "N", "print N uniform random solutions, drawn from --seed");
  command.add_option("count-memory", "SIZE", "for a count's cache and graph: MiB, or as 512M (default 4G)");
  add_price_flags(command);
  add_optimize_flags(command);
  command.add_switch("explain", "name the rules that leave no solution, even with no --assume");
  command.add_switch("json", "print the answer as one JSON object");
  command.add_switch("csv", "print solutions as CSV, and the other lines on standard error");
  command.add_option("threads", "N", "search on N threads (default 1)");
  command.add_option("timeout", "SECONDS", "stop after that much wall-clock time");
  command.add_option("seed", "N", "vary the search (default 0); on one thread a seed fixes the run");
  command.add_option("propagator", "NAME",
                     "auto, ac-be, ac3bit, htac, ct, strbit, str2, pw-ct, hac, pw-ac or cd");
  command.add_option("var-order", "NAME", "auto, wdeg, activity, impact, ddeg or lex");
  command.add_option("restarts", "NAME", "auto, geometric, luby or none");
  command.add_option("learning", "WHEN", "learn clauses from conflicts: auto, on or off");
  command.add_option("vector", "LEVEL", "kernels to use: auto, portable, avx2 or avx512");
}

SolveCommand::SolveCommand(const CommandLine& command)
    : command_(command),
      options_(solver_options(command)),
      wanted_solutions_(command.integer("solutions", 1)
                            .value_or(command.has("count") || command.has("all") ? UINT64_MAX : 1)),
      samples_(command.integer("samples", 1)),
      standard_output_(std::cout.rdbuf()) {
  check_questions(command);
  if (command.has("json") || command.has("csv")) std::cout.rdbuf(std::cerr.rdbuf());
}

SolveCommand::~SolveCommand() {
  if (std::cout.rdbuf() != standard_output_) std::cout.rdbuf(standard_output_);
}

void SolveCommand::start_clock() const {
  note_last_words(command_.has("json") ? JsonReport::kStoppedBeforeSearch : Protocol::kStoppedBeforeSearch);
  if (command_.has("csv")) note_last_row("");
  catch_stop_signals(command_.seconds("timeout"));
}

Subproblem SolveCommand::subproblem(const Problem& problem) const {
  Subproblem assumed;
  for (const std::string& text : command_.texts("assume"))
    assumed.assumptions.push_back(problem.assumption(text));
  return assumed;
}

std::unique_ptr<Report> SolveCommand::make_report(const Problem& problem, std::ostream& out) const {
  if (command_.has("json")) return std::make_unique<JsonReport>(problem, out);
  if (command_.has("csv")) return std::make_unique<CsvReport>(problem, out, std::cerr);
  return std::make_unique<Protocol>(problem, command_.has("compact"), out);
}

Ending SolveCommand::find_solutions(Solver& solver, Report& report) const {
  if (samples_) return find_samples(solver, report, *samples_, options_.seed);
  if (command_.has("value-counts")) return find_value_counts(solver, report);
  if (command_.has("domains")) return find_domains(solver, report);
  if (wanted_solutions_ > 1 || command_.has("count"))
    return find_many(solver, report, wanted_solutions_, !command_.has("count"));
  return find_one(solver, report);
}

void SolveCommand::explain(const Problem& problem, Solver& solver, Report& report) const {
  report.status("UNSATISFIABLE");
  const ConflictAnswer conflict = stop_was_signalled() ? ConflictAnswer() : solver.conflict();
  report.conflict(conflict);
  if (conflict.status == Status::kUnsatisfiable && problem.has_rules())
    report.rules(stop_was_signalled() ? RulesAnswer() : solver.rules_against(conflict.assumptions));
}

bool SolveCommand::answer(const Problem& problem, const std::optional<Subproblem>& part) const {
  if (command_.has("explain") && !problem.has_rules())
    throw UsageError("--explain needs a file compiled with --rules=always");
  const std::optional<Optimization> optimization = optimization_of(command_, problem);
  const std::vector<Price> prices = prices_of(command_, problem);
  track_known_solution(command_, problem);
  Solver solver(problem, options_);
  const Subproblem assumed = part.value_or(Subproblem());
  for (const Assumption& assumption : assumed.assumptions) solver.assume(assumption);
  for (const Restriction& restriction : assumed.restrictions) solver.restrict_to(restriction);
  const InterruptOnSignal interrupter(solver);
  std::ostream redirected(standard_output_);
  std::ostream& out = std::cout.rdbuf() == standard_output_ ? std::cout : redirected;
  const std::unique_ptr<Report> report = make_report(problem, out);
  const auto start = std::chrono::steady_clock::now();
  Ending ending{.complete = true, .is_answered = true};
  if (optimization) {
    ending = find_optimum(problem, part ? &solver : nullptr, *optimization,
                          command_.integer("solutions").value_or(UINT64_MAX), *report);
  } else if (part) {
    ending = has_prices(command_) ? find_cheapest(solver, prices, *report) : find_solutions(solver, *report);
  }
  if ((command_.has("assume") || command_.has("explain")) && !command_.has("better-than") &&
      ending.complete && ending.found.words.empty())
    explain(problem, solver, *report);
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
  report->finish(ending, solver.statistics(),
                 command_.has("stats") ? std::optional(elapsed.count()) : std::nullopt);
  if (!redirected) in_file("<stdout>", [] { malformed("cannot write"); });
  return ending.is_answered;
}

}  // namespace becc::cli
