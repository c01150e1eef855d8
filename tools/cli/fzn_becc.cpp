#include <algorithm>
#include <chrono>
#include <iostream>
#include <map>
#include <set>

#include "backend/compile.hpp"
#include "tools/cli/allocator.hpp"
#include "tools/cli/command_line.hpp"
#include "tools/cli/flatzinc_output.hpp"
#include "tools/cli/stop_signals.hpp"

namespace becc::cli {
namespace {

using Clock = std::chrono::steady_clock;

double seconds_since(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

/// An unknown choice is the first.
SearchPhase phase_of(const SearchHint& hint) {
  using enum SearchPhase::Variables;
  using enum SearchPhase::Values;
  std::map<std::string, SearchPhase::Variables> variables = {
      {"first_fail", kFewestValues},    {"anti_first_fail", kMostValues},
      {"smallest", kSmallestValue},     {"largest", kLargestValue},
      {"occurrence", kMostConstraints}, {"most_constrained", kFewestValuesThenMostConstraints},
      {"max_regret", kLargestRegret},   {"dom_w_deg", kMostFailures}};
  std::map<std::string, SearchPhase::Values> values = {
      {"indomain_max", kGreatest},           {"outdomain_min", kGreatest},
      {"indomain_median", kMedian},          {"indomain_middle", kMiddle},
      {"indomain_random", kRandom},          {"indomain_split_random", kRandom},
      {"indomain_split", kLowerHalf},        {"indomain_interval", kLowerHalf},
      {"indomain_reverse_split", kUpperHalf}};
  return {{hint.variables.begin(), hint.variables.end()},
          variables[hint.variable_choice],
          values[hint.value_choice],
          hint.start};
}

class Run {
 public:
  explicit Run(const CommandLine& command)
      : command_(command),
        most_solutions_(command.integer("num-solutions").value_or(0)),
        options_{.seed = command.has("random-seed")
                             ? std::strtoull(command.text("random-seed")->c_str(), nullptr, 10)
                             : 0,
                 .threads = static_cast<unsigned>(command.integer("parallel", 1, 1024).value_or(1))} {}

  void answer(const std::string& file) {
    const auto start = Clock::now();
    const Problem problem = load(file);
    Solver solver(problem, options_);
    figures_.init_seconds = seconds_since(start);
    const InterruptOnSignal interrupter(solver);
    const bool is_complete = problem.sense() ? optimize(problem, solver) : satisfy(solver);
    figures_.solve_seconds = seconds_since(start) - figures_.init_seconds;
    if (is_complete && figures_.solutions == 0 && !directives_.unbounded.empty()) warn_of_the_range();
    const char* const status = figures_.solutions > 0 ? (is_complete ? kSearchComplete : "")
                               : is_complete          ? kUnsatisfiable
                                                      : kUnknown;
    print(status +
          (command_.has("statistics") ? statistics_text(problem, solver.statistics(), figures_) : ""));
  }

 private:
  Problem load(const std::string& file) {
    Source source;
    source.format = SourceFormat::kFlatZinc;
    source.files.push_back({file == "-" ? "<stdin>" : file, Bytes::read(file)});
    const CompileOptions compiling;
    const MemoryLimit limit(compiling.memory_limit);
    tune_allocator();
    const auto keep_directives = [&](const Pass& pass, const Unit& unit) {
      if (pass.name == "parse") directives_ = unit.instance.directives;
    };
    Problem problem = Problem::from_memory(compile(std::move(source), compiling, {.after = keep_directives}));
    SearchPlan plan;
    for (const SearchHint& hint : directives_.search) plan.phases.push_back(phase_of(hint));
    // A warm start alone says where to begin, and not how to go on.
    plan.is_strict = !command_.has("free-search") &&
                     std::ranges::any_of(directives_.search,
                                         [](const SearchHint& hint) { return !hint.value_choice.empty(); });
    if (!plan.phases.empty()) options_.plan = std::make_shared<const SearchPlan>(std::move(plan));
    return problem;
  }

  void warn_of_the_range() const {
    command_.report("warning: this holds only while the variables without bounds stay within " +
                    std::to_string(directives_.unbounded_limit) + " of 0");
  }

  static bool print(const std::string& text) {
    const UninterruptedOutput whole;
    note_last_words("");
    return static_cast<bool>(std::cout << text << std::flush);
  }

  /// This and the next return whether the search was complete.
  bool satisfy(Solver& solver) {
    const uint64_t wanted = most_solutions_ > 0                                              ? most_solutions_
                            : command_.has("all-solutions") || command_.has("num-solutions") ? UINT64_MAX
                                                                                             : 1;
    std::set<std::string> seen;
    const auto show = [&](std::span<const Value> values) {
      // Solutions may differ only in variables that are not shown. MiniZinc drops those, so -n must not count
      // them.
      const std::string text = solution_text(directives_.shown, values);
      if (most_solutions_ > 0 && !seen.insert(text).second) return true;
      ++figures_.solutions;
      return print(text) && figures_.solutions < wanted;
    };
    if (wanted > 1) return solver.enumerate(show).complete;
    const Answer found = solver.solve();
    if (found.status == Status::kSatisfiable) show(found.values);
    return found.status == Status::kUnsatisfiable;
  }

  bool optimize(const Problem& problem, Solver& solver) {
    const bool shows_each =
        command_.has("all-solutions") || command_.has("intermediate") || command_.has("num-solutions");
    Optimization request;
    if (options_.plan && options_.plan->is_strict)
      request.strategies = {false, false, false, false, false, false};
    request.on_solution = [&](const Optimum& better) {
      const std::string text = solution_text(directives_.shown, better.values);
      if (!shows_each) note_last_words(text);
      ++figures_.solutions;
      return (!shows_each || print(text)) && figures_.solutions != most_solutions_;
    };
    const Optimum optimum = solver.optimize(request);
    const auto is_at_its_end = [&](VarId variable) {
      return std::abs(optimum.values[variable]) == directives_.unbounded_limit;
    };
    if (optimum.is_proved() && std::ranges::any_of(directives_.unbounded, [&](VarId variable) {
          return problem.is_constrained(variable) && is_at_its_end(variable);
        }))
      warn_of_the_range();
    figures_.bound = optimum.bound;
    if (optimum.status == Status::kSatisfiable) figures_.objective = optimum.cost;
    if (figures_.objective && !shows_each) print(solution_text(directives_.shown, optimum.values));
    return optimum.is_proved() || optimum.status == Status::kUnsatisfiable;
  }

  const CommandLine& command_;
  uint64_t most_solutions_;  // 0 is no limit
  SolverOptions options_;
  Directives directives_;
  RunFigures figures_;
};

}  // namespace
}  // namespace becc::cli

int main(int argc, char** argv) {
  using namespace becc::cli;
  CommandLine command("fzn-becc",
                      "fzn-becc FILE.fzn [options]\n\nSolves a FlatZinc model, with the flags and output "
                      "that MiniZinc expects.");
  command.add_switch("all-solutions,a", "print all solutions, or each better one");
  command.add_option("num-solutions,n", "N", "stop after N solutions");
  command.add_switch("intermediate,i", "print each better solution");
  command.add_switch("free-search,f", "let the search annotations take turns with becc's own search");
  command.add_option("parallel,p", "N", "search on N threads (default 1)");
  command.add_option("random-seed,r", "N", "vary the search (default 0)");
  command.add_switch("statistics,s", "print statistics");
  command.add_option("time-limit,t", "MS", "stop after that much wall-clock time; 0 is no limit");
  command.set_refusal(kFailed);
  return command.run(argc, argv, [&] {
    const std::string file = command.files(1, 1).front();
    Run run(command);
    const uint64_t milliseconds = command.integer("time-limit").value_or(0);
    note_last_words(kUnknown);
    catch_stop_signals(milliseconds > 0 ? std::optional(static_cast<double>(milliseconds) / 1000)
                                        : std::nullopt);
    command.blame(file);
    run.answer(file);
    return kAnswered;
  });
}
