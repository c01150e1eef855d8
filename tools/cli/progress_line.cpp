#include "tools/cli/progress_line.hpp"

#include <unistd.h>

#include <chrono>
#include <cstdio>

namespace becc::cli {

ProgressLine::ProgressLine(bool wanted) {
  if (wanted && ::isatty(STDERR_FILENO) != 0) thread_ = std::thread([this] { redraw_until_done(); });
}

ProgressLine::~ProgressLine() {
  if (!thread_.joinable()) return;
  {
    const std::scoped_lock lock(mutex_);
    done_ = true;
  }
  finished_.notify_one();
  thread_.join();
}

void ProgressLine::show(std::string step) {
  const std::scoped_lock lock(mutex_);
  step_ = std::move(step);
}

void ProgressLine::make_way_for(const std::function<void()>& print) {
  const std::scoped_lock lock(mutex_);
  if (thread_.joinable()) std::fputs("\r\x1b[K", stderr);
  print();
}

void ProgressLine::redraw_until_done() {
  using namespace std::chrono_literals;
  const auto start = std::chrono::steady_clock::now();
  std::unique_lock lock(mutex_);
  bool drawn = false;
  for (; !finished_.wait_for(lock, drawn ? 100ms : 300ms, [this] { return done_; }); drawn = true) {
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
    std::fprintf(stderr, "\r%s, %.1f s\x1b[K", step_.c_str(), elapsed.count());
  }
  if (drawn) std::fputs("\r\x1b[K", stderr);
}

}  // namespace becc::cli
