#include "tools/cli/stop_signals.hpp"

#include <sys/time.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <csignal>

namespace becc::cli {
namespace {

// A signal handler can reach nothing but globals.
std::atomic<Solver*> running_solver = nullptr;
std::atomic<bool> search_began = false;
std::atomic<bool> signalled = false;

void on_stop_signal(int /*signal*/) {
  signalled = true;
  if (Solver* const solver = running_solver) solver->interrupt();
  if (search_began) return;
  constexpr std::string_view kAnswer =
      "s UNKNOWN\nd NODES 0\nd FAILS 0\nd FOUND SOLUTIONS 0\nd INCOMPLETE EXPLORATION\n";
  ::_exit(::write(STDOUT_FILENO, kAnswer.data(), kAnswer.size()) < 0 ? 1 : 0);
}

}  // namespace

void catch_stop_signals(std::optional<double> timeout_seconds) {
  struct sigaction action {};
  action.sa_handler = on_stop_signal;
  action.sa_flags = SA_RESTART;
  sigfillset(&action.sa_mask);
  for (const int signal : {SIGINT, SIGTERM, SIGXCPU, SIGALRM}) ::sigaction(signal, &action, nullptr);
  if (!timeout_seconds) return;
  constexpr int64_t kMicroseconds = 1'000'000;
  const auto delay = static_cast<int64_t>(std::clamp(*timeout_seconds * kMicroseconds, 1.0, 1e14));
  const itimerval timer{{0, 0}, {delay / kMicroseconds, delay % kMicroseconds}};
  ::setitimer(ITIMER_REAL, &timer, nullptr);
}

bool stop_was_signalled() { return signalled; }

InterruptOnSignal::InterruptOnSignal(Solver& solver) {
  running_solver = &solver;
  search_began = true;
}

InterruptOnSignal::~InterruptOnSignal() { running_solver = nullptr; }

}  // namespace becc::cli
