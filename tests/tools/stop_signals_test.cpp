#include "tools/cli/stop_signals.hpp"

#include <gtest/gtest.h>
#include <unistd.h>

#include "tests/support/support.hpp"
#include "tools/cli/command_line.hpp"

namespace becc::test {
namespace {

[[noreturn]] void never_stop() {
  ::dup2(STDERR_FILENO, STDOUT_FILENO);
  Solver solver(load(xcsp("<var id='b'>0 1</var>", extension("b", "1"))));
  const cli::InterruptOnSignal interrupter(solver);
  cli::note_last_words("s SATISFIABLE\nv worse\n");
  cli::note_last_words("s SATISFIABLE\nv best\n");
  cli::catch_stop_signals(0.001);
  while (true) ::pause();
}

TEST(StopSignalsDeathTest, ASearchThatDoesNotStopStillGivesItsBestSolution) {
  EXPECT_EXIT(never_stop(), testing::ExitedWithCode(0), "^s SATISFIABLE\nv best\n$");
}

[[noreturn]] void run_out_of_memory() {
  ::dup2(STDERR_FILENO, STDOUT_FILENO);
  const std::array<const char*, 1> arguments{"berun"};
  ::_exit(cli::CommandLine("berun", "").run(1, arguments.data(), []() -> cli::ExitCode {
    cli::note_last_words("s SATISFIABLE\nv " + std::string(20'000, '1') + " best\n");
    throw std::bad_alloc();
  }));
}

TEST(StopSignalsDeathTest, ARunOutOfMemoryGivesTheCauseAndAllOfItsBestSolution) {
  EXPECT_EXIT(run_out_of_memory(), testing::ExitedWithCode(0),
              "^berun: out of memory\ns SATISFIABLE\nv 1+ best\n$");
}

}  // namespace
}  // namespace becc::test
