#include <algorithm>

#include "tools/cli/check_flags.hpp"
#include "tools/cli/compile_command.hpp"
#include "tools/cli/optimize_command.hpp"
#include "tools/cli/parameter_flags.hpp"
#include "tools/cli/price_flags.hpp"
#include "tools/cli/solve_command.hpp"
#include "tools/cli/source_flags.hpp"

namespace becc::cli {
namespace {

Use use_of(const CommandLine& command) {
  if (command.has("assume") || command.has("explain") || command.has("health")) return Use::kAnyQuestion;
  const auto is_given = [&](const char* flag) { return command.has(flag); };
  // Whoever names an order wants that search on the problem as it is.
  const bool needs_all = std::ranges::any_of(kQuestions, is_given) || has_prices(command) ||
                         command.has("solutions") || command.has("var-order");
  return needs_all ? Use::kNoConflict : Use::kOneSolution;
}

}  // namespace
}  // namespace becc::cli

int main(int argc, char** argv) {
  using namespace becc::cli;
  CommandLine command("besolve",
                      "besolve INSTANCE... [options]\n\n"
                      "Compiles an XCSP, FlatZinc, UVL or DIMACS file, or variant tables in CSV or a "
                      "workbook, in memory, and solves it. "
                      "INSTANCE may be compressed, or - for standard input.");
  add_solve_flags(command);
  add_compile_flags(command);
  command.add_switch("paper", "keep to the algorithms and search of Wang and Yap (IJCAI 2020)");
  command.add_switch("stats", "print the time and sizes after each pass, and more counters");
  add_parameter_flags(command);
  add_check_flags(command);
  return command.run(argc, argv, [&] {
    if (answer_parameter_flags(command)) return kAnswered;
    if (command.has("list-passes")) {
      list_passes(command);
      return kAnswered;
    }
    const std::vector<std::string> inputs = source_files(command);
    const SolveCommand solving(command);
    solving.start_clock();
    const becc::Problem problem = becc::Problem::from_memory(compile(command, inputs, use_of(command)));
    solving.answer(problem, solving.subproblem(problem));
    return kAnswered;
  });
}
