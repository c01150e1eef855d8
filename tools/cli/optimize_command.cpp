#include "tools/cli/optimize_command.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <map>
#include <sstream>

#include "tools/cli/gap_flags.hpp"
#include "tools/cli/price_flags.hpp"
#include "tools/cli/progress_line.hpp"

namespace becc::cli {
namespace {

Strategies strategies_of(const CommandLine& command) {
  Strategies strategies;
  const std::map<std::string, bool*> switches = {
      {"guidance", &strategies.guidance},    {"favoured-values", &strategies.favoured_values},
      {"probing", &strategies.probing},      {"neighbourhoods", &strategies.neighbourhoods},
      {"cores", &strategies.cores},          {"jumps", &strategies.jumps},
      {"relaxation", &strategies.relaxation}};
  for (const auto& [name, is_on] : switches) *is_on = !command.has("paper");
  for (const std::string& name : command.texts("without")) {
    if (!switches.contains(name))
      throw UsageError(
          "--without takes guidance, favoured-values, probing, neighbourhoods, cores, jumps or relaxation");
    *switches.at(name) = false;
  }
  return strategies;
}

Value cost_in(const std::string& text) {
  Value cost = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), cost);
  if (error != std::errc() || end != text.data() + text.size())
    throw UsageError("--better-than takes a 64-bit integer");
  return cost;
}

std::string progress_text(std::optional<Value> best, std::optional<Value> bound) {
  std::ostringstream text;
  text << (best ? "best " + std::to_string(*best) : "no solution yet");
  if (bound) text << ", bound " << *bound;
  if (best && bound && *best != *bound) {
    const auto high = static_cast<double>(*best);
    const auto low = static_cast<double>(*bound);
    text.precision(3);
    text << ", gap " << 100 * std::abs(high - low) / std::max(std::abs(high), std::abs(low)) << "%";
  }
  return text.str();
}

}  // namespace

void add_optimize_flags(CommandLine& command) {
  command.add_option("minimize", "NAME", "find the least value of that variable, whatever the objective");
  command.add_option("maximize", "NAME", "the same for its greatest value");
  command.add_option("better-than", "COST", "accept only solutions that beat this cost");
  command.add_repeatable("without", "STRATEGY",
                         "guidance, favoured-values, probing, neighbourhoods, cores, jumps or relaxation");
  add_gap_flags(command);
  command.add_switch("log", "say on standard error who improved the cost or the bound, and when");
}

std::optional<Optimization> optimization_of(const CommandLine& command, const Problem& problem) {
  Optimization request;
  if (const auto name = command.text("minimize"))
    request.objective = {problem.variable(*name), Sense::kMinimize};
  if (const auto name = command.text("maximize"))
    request.objective = {problem.variable(*name), Sense::kMaximize};
  if (const auto text = command.text("better-than")) request.better_than = cost_in(*text);
  request.strategies = strategies_of(command);
  read_gaps(command, request);
  if (command.has("log")) request.on_improvement = improvement_log("c ");
  const auto is_asked = [&](const char* flag) { return command.has(flag); };
  if (request.objective ||
      (problem.sense() && std::ranges::none_of(kQuestions, is_asked) && !has_prices(command)))
    return request;
  if (request.better_than || command.has("without"))
    throw UsageError("--better-than and --without apply only when optimising");
  if (command.has("absolute-gap") || command.has("relative-gap"))
    throw UsageError("a gap applies only when optimising");
  return std::nullopt;
}

Ending find_optimum(const Problem& problem, Solver* solver, Optimization request, uint64_t max_solutions,
                    Report& report) {
  if (const auto numbers = request.objective ? problem.numbers(request.objective->variable) : std::nullopt;
      numbers && solver != nullptr) {
    if (request.better_than || request.on_improvement || request.absolute_gap > 0 ||
        request.relative_gap > 0 || max_solutions != UINT64_MAX)
      throw UsageError(
          "--better-than, --log, --solutions and the gaps need an integer variable; --assume can bound a "
          "decimal one");
    return find_cheapest(*solver, numbers->prices,
                         {request.objective->sense, request.objective->variable, false, numbers->places},
                         report);
  }
  report.aim(request.objective ? Aim{request.objective->sense, request.objective->variable}
                               : Aim{problem.sense().value(), {}, true});
  uint64_t solutions = 0;
  Optimum optimum{Status::kUnsatisfiable};
  if (solver != nullptr) {
    ProgressLine progress(!request.on_improvement);
    std::optional<Value> best;
    request.on_bound = [&](Value bound) { progress.show(progress_text(best, bound)); };
    request.on_solution = [&](const Optimum& better) {
      best = better.cost;
      progress.show(progress_text(best, better.bound));
      bool printed = false;
      progress.make_way_for([&] { printed = report.better(better); });
      return ++solutions < max_solutions && printed;
    };
    optimum = solver->optimize(request);
  }
  report.optimum(optimum);
  return Ending::of({solutions, optimum.is_proved() || optimum.status == Status::kUnsatisfiable},
                    request.is_met_by(optimum));
}

Ending find_cheapest(Solver& solver, std::vector<Price> prices, const Aim& aim, Report& report) {
  const Value sign = aim.sense == Sense::kMinimize ? 1 : -1;
  for (Price& price : prices) price.amount *= sign;
  Optimum optimum = solver.cheapest(prices);
  optimum.cost *= sign;
  if (optimum.bound) *optimum.bound *= sign;
  const bool has_solution = optimum.status == Status::kSatisfiable;
  report.aim(aim);
  if (has_solution) report.better(optimum);
  report.optimum(optimum);
  return Ending::of({has_solution ? 1U : 0U, optimum.is_proved() || optimum.status == Status::kUnsatisfiable},
                    false);
}

}  // namespace becc::cli
