#include "runtime/questions/threads.hpp"

#include <thread>
#include <vector>

namespace becc::rt {

void run_on_threads(size_t threads, StopCondition& stop, const std::function<void(size_t)>& work) {
  std::vector<std::exception_ptr> failures(threads);
  const auto guarded = [&](size_t thread, const auto& action) {
    try {
      action();
    } catch (const Stopped&) {
      stop.finish();
    } catch (...) {
      failures[thread] = std::current_exception();
      stop.finish();
    }
  };
  std::vector<std::jthread> others;
  guarded(0, [&] {
    for (size_t thread = 1; thread < threads; ++thread)
      others.emplace_back([&, thread] { guarded(thread, [&] { work(thread); }); });
    work(0);
  });
  others.clear();
  for (const std::exception_ptr& failure : failures) {
    if (failure) std::rethrow_exception(failure);
  }
}

}  // namespace becc::rt
