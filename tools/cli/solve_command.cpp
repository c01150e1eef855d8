#include "tools/cli/solve_command.hpp"

#include <chrono>
#include <iostream>
#include <numeric>

#include "frontend/text/error.hpp"
#include "tools/cli/check_flags.hpp"
#include "tools/cli/conditions.hpp"
#include "tools/cli/csv_report.hpp"
#include "tools/cli/json_report.hpp"
#include "tools/cli/optimize_command.hpp"
#include "tools/cli/orders.hpp"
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

using Variables = std::optional<std::vector<size_t>>;

/// Those that the flags name for a count or a sample.
Variables variables_over(const CommandLine& command, const Problem& problem) {
  if (command.has("without-abstract")) return problem.concrete_variables();
  std::vector<size_t> variables(command.has("over-all") ? problem.variable_count() : 0);
  std::iota(variables.begin(), variables.end(), 0);
  for (const std::string& name : command.texts("over")) variables.push_back(problem.variable(name));
  return command.has("over") || command.has("over-all") ? Variables(variables) : std::nullopt;
}

Ending find_many(const Problem& problem, Solver& solver, const Variables& over, Report& report,
                 uint64_t wanted, bool prints) {
  if (!prints && wanted == UINT64_MAX) {
    const auto [solutions, complete] = over ? solver.count_over(*over) : solver.count();
    return {solutions, complete, complete, true};
  }
  if (over && !std::ranges::all_of(*over, [&](size_t variable) { return problem.is_constrained(variable); }))
    throw UsageError("only --count and --samples can range over a variable in no constraint");
  uint64_t seen = 0;
  const auto visit = [&](std::span<const Value> values) {
    return (!prints || report.solution(values)) && ++seen < wanted;
  };
  const Enumeration result = over ? solver.enumerate_over(*over, visit) : solver.enumerate(visit);
  return Ending::of(result, result.solutions >= wanted, true);
}

Ending find_ranking(Solver& solver, std::span<const Price> prices, Report& report, uint64_t wanted) {
  const Ranking ranking = solver.ranking(prices, wanted);
  for (const Optimum& each : ranking.best) report.solution(each.values);
  const bool is_answered = ranking.status != Status::kUnknown;
  return Ending::of({ranking.best.size(), is_answered && ranking.best.size() < wanted}, is_answered);
}

Ending find_covering(Solver& solver, const Covering& request, Report& report) {
  const CoveringSample sample = solver.cover(request);
  const UninterruptedOutput whole;
  for (const std::vector<Value>& product : sample.products) report.solution(product);
  return Ending::of({sample.products.size(), sample.status == Status::kUnsatisfiable},
                    sample.status != Status::kUnknown);
}

Ending find_health(Solver& solver, Report& report) {
  const HealthReport health = solver.health();
  if (health.status == Status::kSatisfiable) report.health(health);
  return ending_of(health.status);
}

Ending find_value_counts(Solver& solver, Report& report) {
  const ValueCounts counts = solver.value_counts();
  if (counts.status() == Status::kSatisfiable) report.value_counts(counts);
  const bool complete = counts.status() != Status::kUnknown;
  return {counts.total(), complete, complete, true};
}

Ending find_samples(Solver& solver, const Variables& over, Report& report, uint64_t wanted, uint64_t seed) {
  uint64_t drawn = 0;
  const auto visit = [&](std::span<const Value> values) {
    return report.solution(values) && ++drawn < wanted;
  };
  const Status status = over ? solver.sample_over(*over, seed, visit) : solver.sample(seed, visit);
  return Ending::of({drawn, status == Status::kUnsatisfiable}, drawn == wanted);
}

void check_questions(const CommandLine& command) {
  const auto has_any = [&](std::initializer_list<const char*> flags) {
    return std::ranges::any_of(flags, [&](const char* flag) { return command.has(flag); });
  };
  command.at_most_one_of({kQuestions.begin(), kQuestions.end()});
  command.at_most_one_of(
      {"solutions", "domains", "value-counts", "samples", "t-wise", "health", "check-orders"});
  command.at_most_one_of({"json", "csv", "compact"});
  command.at_most_one_of({"csv", "count", "domains", "value-counts", "health", "check-orders"});
  command.at_most_one_of({"explain", "better-than"});
  command.at_most_one_of({"explain", "check-orders"});
  command.at_most_one_of({"over", "over-all", "without-abstract"});
  if (has_any({"over", "over-all", "without-abstract"}) && !has_any({"count", "all", "samples", "t-wise"}))
    throw UsageError(
        "--over, --over-all and --without-abstract go with --count, --all, --samples or --t-wise");
  if (command.has("budget") && !has_prices(command))
    throw UsageError("--budget needs --price, --prices or --prices-from");
  if (has_prices(command) && !command.has("budget") &&
      has_any({"count", "domains", "value-counts", "minimize", "maximize", "health", "check-orders"}))
    throw UsageError("prices bear on that question only with --budget");
}

}  // namespace

void add_solve_flags(CommandLine& command) {
  command.add_switch("count", "count the solutions without printing them");
  command.add_switch("all", "print every solution");
  command.add_option("solutions", "N", "stop after N solutions (default 1, unless counting or optimising)");
  command.add_switch("compact", "name whole arrays in solutions, as m[][], which PyCSP3 needs");
  command.add_repeatable("assume", "NAME=VALUE",
                         "also !=, <=, <, >=, >, or 'NAME in {A, B}'; may be repeated");
  command.add_switch("domains", "print the values that belong to some solution");
  command.add_switch("value-counts", "print how many solutions have each value");
  command.add_option("samples", "N", "print N uniform random solutions, drawn from --seed");
  command.add_option("t-wise", "T",
                     "print few solutions with all possible combinations of T values: 1, 2 or 3");
  command.add_repeatable("over", "NAME", "count, list, sample or cover only over those variables");
  command.add_switch("over-all", "the same over all, even those in no constraint");
  command.add_switch("without-abstract", "the same without abstract features and defined variables");
  command.add_switch("health", "print dead and forced values, those that go together, and redundant rules");
  command.add_option("check-orders", "FILE", "say of each row of a CSV file whether a solution has it");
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
  static_cast<void>(command.integer("t-wise", 1, 3));  // refuses it before any compiling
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
  for (const std::string& text : command_.texts("assume")) add_condition(problem, text, assumed);
  return assumed;
}

std::unique_ptr<Report> SolveCommand::make_report(const Problem& problem, std::ostream& out,
                                                  const DecimalPrices* prices) const {
  if (command_.has("json")) return std::make_unique<JsonReport>(problem, out, prices);
  if (command_.has("csv")) return std::make_unique<CsvReport>(problem, out, std::cerr, prices);
  return std::make_unique<Protocol>(problem, command_.has("compact"), out, prices);
}

bool SolveCommand::lists_solutions() const {
  return samples_ || command_.has("t-wise") || command_.has("all") ||
         (command_.has("solutions") && !command_.has("count") && !command_.has("minimize") &&
          !command_.has("maximize"));
}

Ending SolveCommand::find_solutions(const Problem& problem, Solver& solver, const DecimalPrices& prices,
                                    Report& report) const {
  const Variables over = variables_over(command_, problem);
  if (samples_) return find_samples(solver, over, report, *samples_, options_.seed);
  if (const auto strength = command_.integer("t-wise", 1, 3))
    return find_covering(solver, {static_cast<unsigned>(*strength), over, command_.has("timeout")}, report);
  if (const auto orders = command_.text("check-orders"))
    return check_orders(problem, solver, *orders, report);
  if (command_.has("health")) return find_health(solver, report);
  if (command_.has("value-counts")) return find_value_counts(solver, report);
  if (command_.has("domains")) return find_domains(solver, report);
  if (has_prices(command_) && !command_.has("count") && !command_.has("all")) {
    return command_.has("solutions")
               ? find_ranking(solver, prices.prices, report, wanted_solutions_)
               : find_cheapest(solver, prices.prices, {.places = prices.places}, report);
  }
  if (wanted_solutions_ > 1 || command_.has("count"))
    return find_many(problem, solver, over, report, wanted_solutions_, !command_.has("count"));
  return find_one(solver, report);
}

void SolveCommand::explain(const Problem& problem, Solver& solver, Report& report) const {
  report.status("UNSATISFIABLE");
  const ConflictAnswer conflict = stop_was_signalled() ? ConflictAnswer() : solver.conflict();
  report.conflict(conflict);
  if (command_.has("budget") || !subproblem(problem).restrictions.empty())
    std::cout
        << "c a conflict takes the budget, and comparisons on variables of over 1000 values, as given\n";
  if (conflict.status == Status::kUnsatisfiable && problem.has_rules())
    report.rules(stop_was_signalled() ? RulesAnswer() : solver.rules_against(conflict.assumptions));
  // The fewest to give up can take time that is exponential in the number of assumptions.
  constexpr size_t kFewAssumptions = 30;
  const bool is_wanted = solver.assumptions().size() <= kFewAssumptions || command_.has("explain");
  if (!conflict.assumptions.empty() && is_wanted && !stop_was_signalled())
    report.correction(solver.correction());
}

bool SolveCommand::answer(const Problem& problem, const std::optional<Subproblem>& part) const {
  if (command_.has("explain") && !problem.has_rules())
    throw UsageError("--explain needs a file compiled with --rules=always");
  const std::optional<Optimization> optimization = optimization_of(command_, problem);
  const DecimalPrices prices = prices_of(command_, problem);
  track_known_solution(command_, problem);
  SolverOptions options = options_;
  options.budget = budget_of(command_, prices);
  Solver solver(problem, options);
  const Subproblem assumed = part.value_or(Subproblem());
  for (const Assumption& assumption : assumed.assumptions) solver.assume(assumption);
  for (const Restriction& restriction : assumed.restrictions) solver.restrict_to(restriction);
  const InterruptOnSignal interrupter(solver);
  std::ostream redirected(standard_output_);
  std::ostream& out = std::cout.rdbuf() == standard_output_ ? std::cout : redirected;
  const std::unique_ptr<Report> report =
      make_report(problem, out, has_prices(command_) && lists_solutions() ? &prices : nullptr);
  const auto start = std::chrono::steady_clock::now();
  Ending ending{.complete = true, .is_answered = true};
  if (optimization) {
    ending = find_optimum(problem, part ? &solver : nullptr, *optimization,
                          command_.integer("solutions").value_or(UINT64_MAX), *report);
  } else if (part) {
    ending = find_solutions(problem, solver, prices, *report);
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
