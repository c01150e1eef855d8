#include "tools/cli/stop_signals.hpp"

#include <gtest/gtest.h>
#include <unistd.h>

#include "tests/support/support.hpp"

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

}  // namespace
}  // namespace becc::test
