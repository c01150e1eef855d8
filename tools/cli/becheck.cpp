#include <iostream>

#include "frontend/read.hpp"
#include "frontend/text/error.hpp"
#include "frontend/xcsp/solutions.hpp"
#include "tools/cli/command_line.hpp"

int main(int argc, char** argv) {
  using namespace becc;
  cli::CommandLine command(
      "becheck",
      "becheck INSTANCE [OUTPUT]\n\n"
      "Checks every solution in a solver's OUTPUT (default: standard input) against INSTANCE.");
  return command.run(argc, argv, [&] {
    std::vector<std::string> files = command.files(1, 2);
    files.resize(2, "-");
    if (files[0] == "-" && files[1] == "-")
      throw cli::UsageError("only one of the two can be standard input");
    command.blame(files[0]);
    const Instance instance = read_instance(Bytes::read(files[0]));
    command.blame(files[1]);
    const std::vector<PrintedSolution> solutions = find_solutions(Bytes::read(files[1]).view());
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
