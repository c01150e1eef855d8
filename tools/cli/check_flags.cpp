#include "tools/cli/check_flags.hpp"

#include <fstream>

#include "frontend/text/error.hpp"
#include "runtime/checks/checks.hpp"

namespace becc::cli {

void add_check_flags(CommandLine& command) {
  if (rt::kIsCheckedBuild)
    command.add_option("known-solution", "FILE",
                       "stop at the first step that cuts off these lines of NAME=VALUE");
}

std::vector<std::string> known_solution_of(const CommandLine& command) {
  const std::string path = command.text("known-solution").value_or("");
  std::ifstream file(path);
  std::vector<std::string> lines;
  for (std::string line; std::getline(file, line);) {
    if (line.ends_with('\r')) line.pop_back();
    if (!line.empty()) lines.push_back(line);
  }
  if (!file.eof()) in_file(path, [] { malformed("cannot read"); });
  return lines;
}

void track_known_solution(const CommandLine& command, const Problem& problem) {
  if constexpr (rt::kIsCheckedBuild) {
    if (!command.has("known-solution")) return;
    const auto known = std::make_shared<rt::KnownSolution>();
    known->variable_count = problem.variable_count();
    for (const std::string& text : known_solution_of(command))
      known->values.push_back(problem.assumption(text));
    rt::enable_checks({known});
  }
}

}  // namespace becc::cli
