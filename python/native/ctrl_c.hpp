// Long calls that let go of the GIL, and that Ctrl-C still stops.
#pragma once

#include <atomic>

#include "python/native/bindings.hpp"

namespace becc::python {

/// While it lives, SIGINT calls Python's own handler, which only takes a note, and `stop`. It does nothing
/// off the main thread, or if Python does not handle that signal. Make it with the GIL held.
class CtrlC {
 public:
  /// `stop` must be safe in a signal handler.
  explicit CtrlC(std::function<void()> stop);
  CtrlC(const CtrlC&) = delete;
  CtrlC& operator=(const CtrlC&) = delete;
  ~CtrlC();

 private:
  static void handle(int number);

  std::function<void()> stop_;
  CtrlC* outer_ = nullptr;  // a callback may ask another solver
  bool is_listening_ = false;
};

/// Runs Python's signal handlers, which may throw KeyboardInterrupt.
inline void heed_signals() {
  if (PyErr_CheckSignals() != 0) throw py::error_already_set();
}

/// An exception from a signal handler goes before one from `work`, which may only say that it was stopped.
template <class Work>
auto without_gil(std::function<void()> stop, const Work& work) {
  std::optional<decltype(work())> result;
  try {
    const CtrlC listener(std::move(stop));
    heed_signals();
    const WithoutGil released;
    result.emplace(work());
  } catch (const Error&) {
    heed_signals();
    throw;
  }
  heed_signals();
  return std::move(*result);
}

}  // namespace becc::python
