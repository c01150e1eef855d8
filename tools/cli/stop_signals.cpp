#include "tools/cli/stop_signals.hpp"

#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <ctime>
#include <system_error>

namespace becc::cli {
namespace {

// A signal handler can reach nothing but globals.
std::atomic<Solver*> running_solver = nullptr;
std::atomic<bool> search_began = false;
std::atomic<bool> signalled = false;
std::atomic<int> outputs_under_way = 0;

/// A handler may set this kind of timer, and not that of `setitimer`.
timer_t alarm_timer;

void set_alarm(double seconds) {
  constexpr int64_t kNanoseconds = 1'000'000'000;
  const auto delay = static_cast<int64_t>(std::clamp(seconds * kNanoseconds, 1.0, 1e17));
  const itimerspec once{{0, 0}, {delay / kNanoseconds, delay % kNanoseconds}};
  ::timer_settime(alarm_timer, 0, &once, nullptr);
}

/// Exits with 1 if nobody reads the output.
[[noreturn]] void print_and_exit() { ::_exit(print_last_words() ? 0 : 1); }

void on_stop_signal(int signal) {
  constexpr double kGraceSeconds = 0.8;
  constexpr double kRetrySeconds = 0.01;
  static std::atomic<int> retries_left = 15;
  if (is_printing_last_words()) return;
  if (!search_began) print_and_exit();
  const int callers_errno = errno;
  if (!signalled.exchange(true)) {
    if (Solver* const solver = running_solver) solver->interrupt();
    set_alarm(kGraceSeconds);
  } else if (signal == SIGALRM) {
    if (outputs_under_way == 0) print_and_exit();
    if (retries_left-- == 0) ::_exit(1);
    set_alarm(kRetrySeconds);
  }
  errno = callers_errno;
}

}  // namespace

void catch_stop_signals(std::optional<double> timeout_seconds) {
  // Without an event of our own, the timer raises SIGALRM.
  if (::timer_create(CLOCK_MONOTONIC, nullptr, &alarm_timer) != 0)
    throw std::system_error(errno, std::generic_category(), "cannot set a timer");
  struct sigaction action {};
  action.sa_handler = on_stop_signal;
  action.sa_flags = SA_RESTART;
  sigfillset(&action.sa_mask);
  for (const int signal : {SIGINT, SIGTERM, SIGXCPU, SIGALRM}) ::sigaction(signal, &action, nullptr);
  if (timeout_seconds) set_alarm(*timeout_seconds);
}

bool stop_was_signalled() { return signalled; }

UninterruptedOutput::UninterruptedOutput() { ++outputs_under_way; }

UninterruptedOutput::~UninterruptedOutput() { --outputs_under_way; }

InterruptOnSignal::InterruptOnSignal(Solver& solver) {
  running_solver = &solver;
  search_began = true;
  if (signalled) solver.interrupt();  // between two solvers of one run
}

InterruptOnSignal::~InterruptOnSignal() { running_solver = nullptr; }

}  // namespace becc::cli
