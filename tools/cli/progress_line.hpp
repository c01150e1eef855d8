// The line that shows long work on a terminal.
#pragma once

#include <condition_variable>
#include <functional>
#include <mutex>
#include <string>
#include <thread>

namespace becc::cli {

/// Shows the current step and the elapsed time on standard error, if that is a terminal and the work lasts.
class ProgressLine {
 public:
  explicit ProgressLine(bool wanted);
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine();

  void show(std::string step);
  /// Clears the line, and keeps it away while something else prints.
  void make_way_for(const std::function<void()>& print);

 private:
  void redraw_until_done();

  std::mutex mutex_;
  std::condition_variable finished_;
  std::string step_;
  bool done_ = false;
  std::thread thread_;
};

}  // namespace becc::cli
