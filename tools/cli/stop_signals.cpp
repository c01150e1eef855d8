#include "tools/cli/stop_signals.hpp"

#include <poll.h>
#include <sys/time.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <csignal>

namespace becc::cli {
namespace {

// A signal handler can reach nothing but globals.
std::atomic<Solver*> running_solver = nullptr;
std::atomic<bool> search_began = false;
std::atomic<bool> signalled = false;
std::atomic<int> outputs_under_way = 0;
std::atomic<bool> exiting = false;

/// The handler may read one of the two while another thread writes the other.
struct Note {
  void set(std::string text) {
    if (exiting) return;
    std::string& spare = texts[current == texts.data() ? 1 : 0];
    spare = std::move(text);
    current = &spare;
  }

  std::array<std::string, 2> texts;
  std::atomic<const std::string*> current = nullptr;
};
Note last_words;
Note last_row;

void set_alarm(double seconds) {
  constexpr int64_t kMicroseconds = 1'000'000;
  const auto delay = static_cast<int64_t>(std::clamp(seconds * kMicroseconds, 1.0, 1e14));
  const itimerval timer{{0, 0}, {delay / kMicroseconds, delay % kMicroseconds}};
  ::setitimer(ITIMER_REAL, &timer, nullptr);
}

bool print_note(const Note& note, int descriptor) {
  const std::string* const text = note.current;
  pollfd output{descriptor, POLLOUT, 0};
  return text == nullptr || text->empty() ||
         (::poll(&output, 1, 0) == 1 && ::write(descriptor, text->data(), text->size()) > 0);
}

/// Exits with 1 if nobody reads the output.
[[noreturn]] void print_and_exit() {
  exiting = true;
  const int descriptor = last_row.current == nullptr ? STDOUT_FILENO : STDERR_FILENO;
  ::_exit(print_note(last_row, STDOUT_FILENO) && print_note(last_words, descriptor) ? 0 : 1);
}

void on_stop_signal(int signal) {
  constexpr double kGraceSeconds = 0.8;
  constexpr double kRetrySeconds = 0.01;
  static std::atomic<int> retries_left = 15;
  if (!search_began) print_and_exit();
  if (!signalled.exchange(true)) {
    if (Solver* const solver = running_solver) solver->interrupt();
    set_alarm(kGraceSeconds);
  } else if (signal == SIGALRM) {
    if (outputs_under_way == 0) print_and_exit();
    if (retries_left-- == 0) ::_exit(1);
    set_alarm(kRetrySeconds);
  }
}

}  // namespace

void catch_stop_signals(std::optional<double> timeout_seconds) {
  struct sigaction action {};
  action.sa_handler = on_stop_signal;
  action.sa_flags = SA_RESTART;
  sigfillset(&action.sa_mask);
  for (const int signal : {SIGINT, SIGTERM, SIGXCPU, SIGALRM}) ::sigaction(signal, &action, nullptr);
  if (timeout_seconds) set_alarm(*timeout_seconds);
}

bool stop_was_signalled() { return signalled; }

void note_last_words(std::string text) { last_words.set(std::move(text)); }

void note_last_row(std::string row) { last_row.set(std::move(row)); }

UninterruptedOutput::UninterruptedOutput() { ++outputs_under_way; }

UninterruptedOutput::~UninterruptedOutput() { --outputs_under_way; }

InterruptOnSignal::InterruptOnSignal(Solver& solver) {
  running_solver = &solver;
  search_began = true;
}

InterruptOnSignal::~InterruptOnSignal() { running_solver = nullptr; }

}  // namespace becc::cli
