#include <iostream>

#include "tools/cli/allocator.hpp"
#include "tools/cli/check_flags.hpp"
#include "tools/cli/merge.hpp"
#include "tools/cli/parameter_flags.hpp"
#include "tools/cli/solve_command.hpp"

namespace becc::cli {
namespace {

constexpr uint64_t kMaxParts = 1'000'000;

void check_modes(const CommandLine& command) {
  command.at_most_one_of({"info", "split", "part", "merge", "domains"});
  for (const char* flag :
       {"solutions", "timeout", "threads", "minimize", "maximize", "better-than", "without"})
    command.at_most_one_of({"info", "split", "merge", flag});
  for (const char* flag : {"value-counts", "samples", "price", "prices", "prices-from", "t-wise", "health",
                           "check-orders", "over", "over-all", "without-abstract", "explain", "json", "csv"})
    command.at_most_one_of({"info", "split", "part", "merge", flag});
  command.at_most_one_of({"info", "split", "count", "all"});
  command.at_most_one_of({"info", "parts", "assume"});  // --split writes the assumptions into the parts
  if (command.has("parts") != (command.has("part") || command.has("merge")))
    throw UsageError("--parts FILE goes with --part or --merge");
  if (command.has("merge") && command.files(1, SIZE_MAX).size() == 1)
    throw UsageError("--merge needs the parts' outputs after the .bcsp");
}

void write_split(const SolveCommand& solving, const Problem& problem, size_t count) {
  Solver solver(problem, solving.options());
  const Subproblem assumed = solving.subproblem(problem);
  for (const Assumption& assumption : assumed.assumptions) solver.assume(assumption);
  for (const Restriction& restriction : assumed.restrictions) solver.restrict_to(restriction);
  Parts::write(problem, solver.subproblems(count), count, std::cout);
}

ExitCode run(CommandLine& command) {
  check_modes(command);
  const std::vector<std::string> files = command.files(1, command.has("merge") ? SIZE_MAX : 1);
  const std::optional<uint64_t> split = command.integer("split", 1, kMaxParts);
  const SolveCommand solving(command);
  if (!command.has("info") && !split && !command.has("merge")) solving.start_clock();
  tune_allocator();
  command.blame(files.front());
  const Problem problem = Problem::load(files.front() == "-" ? "/dev/stdin" : files.front());
  if (command.has("info")) {
    std::cout << problem.describe();
  } else if (split) {
    write_split(solving, problem, *split);
  } else if (!command.has("parts")) {
    solving.answer(problem, solving.subproblem(problem));
  } else {
    for (const char* flag : {"minimize", "maximize"}) {
      if (command.has(flag) && problem.numbers(problem.variable(*command.text(flag))))
        throw UsageError("parts can optimise only an integer variable");
    }
    command.blame(*command.text("parts"));
    const Parts parts(problem, *command.text("parts"));
    if (const std::optional<uint64_t> part = command.integer("part", 1, parts.count())) {
      std::cout << "d PART " << *part << " OF " << parts.id() << std::endl;
      if (solving.answer(problem, parts.subproblem(problem, *part))) std::cout << "d END OF PART\n";
    } else {
      merge_outputs(command, parts, {files.begin() + 1, files.end()});
    }
  }
  return kAnswered;
}

}  // namespace
}  // namespace becc::cli

int main(int argc, char** argv) {
  becc::cli::CommandLine command("berun",
                                 "berun FILE.bcsp [options]\n\n"
                                 "Solves a problem that becc compiled. FILE may be - for standard input.");
  becc::cli::add_solve_flags(command);
  command.add_switch("paper", "use the plain search of Wang and Yap (IJCAI 2020)");
  command.add_switch("stats", "also print the search time and more counters");
  command.add_switch("info", "describe the file instead of solving it");
  command.add_option("split", "N", "print N disjoint subproblems instead of solving");
  command.add_option("parts", "FILE", "what --split printed");
  command.add_option("part", "K", "solve subproblem K of --parts, from 1");
  command.add_switch("merge", "combine the subproblems' outputs, named after FILE.bcsp");
  becc::cli::add_parameter_flags(command);
  becc::cli::add_check_flags(command);
  return command.run(argc, argv, [&] {
    return answer_parameter_flags(command) ? becc::cli::kAnswered : becc::cli::run(command);
  });
}
