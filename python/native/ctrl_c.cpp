#include "python/native/ctrl_c.hpp"

#include <cerrno>
#include <csignal>
#include <thread>

namespace becc::python {
namespace {

std::atomic<CtrlC*> innermost = nullptr;
std::atomic<int> running_handlers = 0;
struct sigaction pythons_action {};

/// Python's, which is not the first of a process that embeds it.
bool is_main_thread() {
  return py::module_::import("threading").attr("main_thread")().attr("ident").cast<unsigned long>() ==
         PyThread_get_thread_ident();
}

}  // namespace

CtrlC::CtrlC(std::function<void()> stop) : stop_(std::move(stop)) {
  if (!is_main_thread()) return;
  outer_ = innermost;
  struct sigaction action {};
  ::sigaction(SIGINT, nullptr, &action);
  if ((action.sa_flags & SA_SIGINFO) != 0 || action.sa_handler == SIG_DFL || action.sa_handler == SIG_IGN)
    return;
  if (action.sa_handler != handle) pythons_action = action;
  innermost = this;
  is_listening_ = true;
  action.sa_handler = handle;
  ::sigaction(SIGINT, &action, nullptr);
}

CtrlC::~CtrlC() {
  if (!is_listening_) return;
  if (outer_ == nullptr) {
    struct sigaction replaced {};
    ::sigaction(SIGINT, &pythons_action, &replaced);
    if (replaced.sa_handler != handle) ::sigaction(SIGINT, &replaced, nullptr);  // a callback has chosen that
  }
  innermost = outer_;
  while (running_handlers > 0) std::this_thread::yield();  // one on another thread may still hold `this`
}

void CtrlC::handle(int number) {
  const int callers_errno = errno;
  ++running_handlers;
  pythons_action.sa_handler(number);  // first, so that the note is there when the stopped call returns
  for (const CtrlC* each = innermost; each != nullptr; each = each->outer_) each->stop_();
  --running_handlers;
  errno = callers_errno;
}

}  // namespace becc::python
