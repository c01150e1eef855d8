// Times a configurator's step through the library: choose a random valid value, then ask for the valid
// domains, or for the counts of all values.
#include <algorithm>
#include <chrono>
#include <iostream>
#include <random>

#include "becc/becc.hpp"
#include "tools/cli/command_line.hpp"

namespace becc {
namespace {

struct Method {
  bool counts;
  uint64_t max_steps;  // in one run
};

/// Until every variable is settled. Appends each step's milliseconds.
void configure(Solver& solver, const DomainsAnswer& at_start, const Method& method, std::mt19937_64& random,
               std::vector<double>& steps) {
  solver.retract_all();
  for (DomainsAnswer domains = at_start; solver.assumptions().size() < method.max_steps;) {
    std::vector<size_t> open;
    for (size_t variable = 0; variable < domains.values.size(); ++variable) {
      if (domains.values[variable].size() > 1) open.push_back(variable);
    }
    if (open.empty()) return;
    const size_t variable = open[random() % open.size()];
    const auto start = std::chrono::steady_clock::now();
    solver.assume({variable, domains.values[variable][random() % domains.values[variable].size()]});
    const Status status =
        method.counts ? solver.value_counts().status() : (domains = solver.valid_domains()).status;
    steps.push_back(
        std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count());
    if (status != Status::kSatisfiable) throw std::logic_error("a valid value led to no solution");
    if (method.counts) domains = solver.valid_domains();
  }
}

cli::ExitCode run(cli::CommandLine& command) {
  Solver solver(Problem::load(command.files(1, 1).front()));
  const Method method{command.has("value-counts"), command.integer("steps", 1).value_or(UINT64_MAX)};
  const DomainsAnswer at_start = solver.valid_domains();
  std::mt19937_64 random(1);
  std::vector<double> steps;
  for (uint64_t runs = command.integer("runs", 1).value_or(100); runs > 0; --runs)
    configure(solver, at_start, method, random, steps);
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
  command.add_option("steps", "N", "end each run after that many choices");
  command.add_switch("value-counts", "ask for the counts of all values, not for the valid domains");
  return command.run(argc, argv, [&] { return becc::run(command); });
}
