// Times a configurator's step through the library: choose a random valid value, then ask for the valid
// domains.
#include <algorithm>
#include <chrono>
#include <iostream>
#include <random>

#include "becc/becc.hpp"
#include "tools/cli/command_line.hpp"

namespace becc {
namespace {

/// Until every variable is settled. Appends each step's milliseconds.
void configure(Solver& solver, const DomainsAnswer& at_start, std::mt19937_64& random,
               std::vector<double>& steps) {
  solver.retract_all();
  for (DomainsAnswer domains = at_start;;) {
    std::vector<size_t> open;
    for (size_t variable = 0; variable < domains.values.size(); ++variable) {
      if (domains.values[variable].size() > 1) open.push_back(variable);
    }
    if (open.empty()) return;
    const size_t variable = open[random() % open.size()];
    const auto start = std::chrono::steady_clock::now();
    solver.assume({variable, domains.values[variable][random() % domains.values[variable].size()]});
    domains = solver.valid_domains();
    steps.push_back(
        std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count());
    if (domains.status != Status::kSatisfiable) throw std::logic_error("a valid value led to no solution");
  }
}

cli::ExitCode run(cli::CommandLine& command) {
  Solver solver(Problem::load(command.files(1, 1).front()));
  const DomainsAnswer at_start = solver.valid_domains();
  std::mt19937_64 random(1);
  std::vector<double> steps;
  for (uint64_t runs = command.integer("runs", 1).value_or(100); runs > 0; --runs)
    configure(solver, at_start, random, steps);
  if (steps.empty()) throw std::runtime_error("there is nothing to choose");
  std::ranges::sort(steps);
  std::cout << steps.size() << " steps: median " << steps[steps.size() / 2] << " ms, 95th percentile "
            << steps[steps.size() * 95 / 100] << " ms, longest " << steps.back() << " ms\n";
  return cli::kAnswered;
}

}  // namespace
}  // namespace becc

int main(int argc, char** argv) {
  becc::cli::CommandLine command(
      "configuration-steps", "configuration-steps FILE.bcsp [options]\n\nTimes random configuration runs.");
  command.add_option("runs", "N", "how many (default 100)");
  return command.run(argc, argv, [&] { return becc::run(command); });
}
