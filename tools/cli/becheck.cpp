#include <iostream>

#include "frontend/read.hpp"
#include "frontend/text/error.hpp"
#include "frontend/xcsp/solutions.hpp"
#include "tools/cli/source_flags.hpp"

namespace becc::cli {
namespace {

/// The last of several files is the output, unless it is named like one more table.
std::pair<std::vector<std::string>, std::string> instance_and_output(const CommandLine& command) {
  std::vector<std::string> files = command.files(command.has("forbidden") ? 0 : 1, SIZE_MAX);
  const bool are_tables = command.has("forbidden") || names_a_table(command, files.front());
  if (!are_tables) files = command.files(1, 2);
  std::string output = "-";
  if (files.size() > 1 && (!are_tables || format_by_name(files.back()) != SourceFormat::kCsv)) {
    output = files.back();
    files.pop_back();
  }
  if (output == "-" && std::ranges::count(files, "-") > 0)
    throw UsageError("only one of the two can be standard input");
  return {files, output};
}

}  // namespace
}  // namespace becc::cli

int main(int argc, char** argv) {
  using namespace becc;
  cli::CommandLine command(
      "becheck",
      "becheck INSTANCE... [OUTPUT]\n\n"
      "Checks every solution in a solver's OUTPUT (default: standard input) against INSTANCE.");
  cli::add_source_flags(command);
  return command.run(argc, argv, [&] {
    const auto [files, output] = cli::instance_and_output(command);
    const Instance instance = read_instance(cli::read_source(command, files));
    command.blame(output);
    const std::vector<PrintedSolution> solutions = find_solutions(Bytes::read(output).view());
    if (solutions.empty()) malformed("there is no <instantiation> to check");
    for (const PrintedSolution& solution : solutions) {
      if (const std::optional<std::string> fault = find_fault(instance, solution)) {
        std::cout << "INVALID" << std::endl;
        malformed(*fault, solution.line);
      }
    }
    std::cout << "OK " << solutions.size() << (solutions.size() == 1 ? " solution\n" : " solutions\n");
    return cli::kAnswered;
  });
}
