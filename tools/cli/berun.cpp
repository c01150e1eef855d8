#include <iostream>

#include "tools/cli/solve_command.hpp"

int main(int argc, char** argv) {
  using namespace becc::cli;
  CommandLine command("berun",
                      "berun FILE.bcsp [options]\n\n"
                      "Solves a problem that becc compiled. FILE may be - for standard input.");
  command.add_switch("info", "describe the file instead of solving it");
  command.add_switch("paper", "use the plain search of Wang and Yap (IJCAI 2020)");
  command.add_switch("stats", "also print the search time and more counters");
  add_solve_flags(command);
  return command.run(argc, argv, [&] {
    const std::string file = command.files(1, 1).front();
    command.blame(file);
    const auto load = [&] { return becc::Problem::load(file == "-" ? "/dev/stdin" : file); };
    if (command.has("info")) {
      std::cout << load().describe();
    } else {
      solve(command, load);
    }
    return kAnswered;
  });
}
