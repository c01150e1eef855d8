#include "python/native/solution_stream.hpp"

#include "python/native/ctrl_c.hpp"

namespace becc::python {

std::shared_ptr<SolutionStream> SolutionStream::start(SharedVocabulary words, Solver solver,
                                                      Projection over) {
  return {new SolutionStream(std::move(words), std::move(solver), std::move(over)),
          [](const SolutionStream* stream) {
            if (!stream->is_inherited()) delete stream;
          }};
}

SolutionStream::SolutionStream(SharedVocabulary words, Solver solver, Projection over)
    : words_(std::move(words)),
      solver_(std::move(solver)),
      over_(std::move(over)),
      worker_([this] { search(); }) {}

SolutionStream::~SolutionStream() {
  close();
  worker_.join();
}

void SolutionStream::search() {
  std::exception_ptr failure;
  try {
    const auto keep = [this](std::span<const Value> values) { return push(values); };
    if (!(over_ ? solver_.enumerate_over(*over_, keep) : solver_.enumerate(keep)).complete) throw Stopped();
  } catch (...) {
    failure = std::current_exception();
  }
  const std::scoped_lock lock(mutex_);
  failure_ = failure;
  has_ended_ = true;
  changed_.notify_all();
}

bool SolutionStream::push(std::span<const Value> values) {
  constexpr size_t kMaxQueuedValues = 1 << 14;
  std::unique_lock lock(mutex_);
  changed_.wait(lock, [&] { return is_closed_ || queued_.size() * values.size() < kMaxQueuedValues; });
  queued_.emplace_back(values.begin(), values.end());
  if (queued_.size() == 1) changed_.notify_all();
  return !is_closed_;
}

void SolutionStream::close() {
  if (is_inherited()) return;
  solver_.interrupt();
  const std::scoped_lock lock(mutex_);
  is_closed_ = true;
  changed_.notify_all();
}

bool SolutionStream::take_queued(Solutions& taken) {
  if (is_inherited()) misused("an iterator of solutions does not survive a fork");
  const WithoutGil released;
  std::unique_lock lock(mutex_);
  changed_.wait_for(lock, std::chrono::milliseconds(50), [&] { return has_ended_ || !queued_.empty(); });
  taken.swap(queued_);
  changed_.notify_all();
  return has_ended_;
}

py::dict SolutionStream::next() {
  const auto taken = taken_.use();
  while (taken->empty()) {
    if (take_queued(*taken) && taken->empty()) {
      if (failure_) std::rethrow_exception(failure_);
      throw py::stop_iteration();
    }
    try {
      heed_signals();
    } catch (const py::error_already_set&) {
      close();
      throw;
    }
  }
  py::dict solution = words_->solution(taken->front());
  taken->pop_front();
  return solution;
}

}  // namespace becc::python
