// An enumeration that Python pulls from.
#pragma once

#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>

#include "python/native/exclusive.hpp"
#include "python/native/vocabulary.hpp"

namespace becc::python {

/// The solver pushes solutions, so it runs on a thread of its own, which never needs the GIL.
class SolutionStream {
 public:
  using Projection = std::optional<std::vector<size_t>>;

  static std::shared_ptr<SolutionStream> start(SharedVocabulary words, Solver solver, Projection over);
  ~SolutionStream();

  /// Throws StopIteration after the last one, and `Stopped` if the search ended before that.
  py::dict next();
  void close();

 private:
  using Solutions = std::deque<std::vector<Value>>;

  SolutionStream(SharedVocabulary words, Solver solver, Projection over);
  void search();
  bool push(std::span<const Value> values);
  /// A forked process has no worker, and perhaps a locked mutex.
  [[nodiscard]] bool is_inherited() const { return ::getpid() != process_; }
  /// Waits briefly for more. Returns whether the search has ended.
  bool take_queued(Solutions& taken);

  SharedVocabulary words_;
  Exclusive<Solutions> taken_;
  Solver solver_;
  Projection over_;
  pid_t process_ = ::getpid();

  std::mutex mutex_;
  std::condition_variable changed_;
  Solutions queued_;
  bool is_closed_ = false;
  bool has_ended_ = false;
  std::exception_ptr failure_;

  std::thread worker_;
};

}  // namespace becc::python
