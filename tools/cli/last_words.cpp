#include "tools/cli/last_words.hpp"

#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <climits>

namespace becc::cli {
namespace {

std::atomic<bool> exiting = false;

/// A signal handler may read one of the two while another thread writes the other.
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

/// In pieces that a pipe with room takes whole, so that a reader that has gone to sleep cannot hold the exit.
bool print_note(const Note& note, int descriptor) {
  constexpr int kPatienceInMilliseconds = 150;
  const std::string* const text = note.current;
  for (std::string_view rest = text != nullptr ? *text : std::string_view(); !rest.empty();) {
    pollfd output{descriptor, POLLOUT, 0};
    if (::poll(&output, 1, kPatienceInMilliseconds) != 1) return false;
    const ssize_t written = ::write(descriptor, rest.data(), std::min<size_t>(rest.size(), PIPE_BUF));
    if (written <= 0) return false;
    rest.remove_prefix(static_cast<size_t>(written));
  }
  return true;
}

}  // namespace

void note_last_words(std::string text) { last_words.set(std::move(text)); }

void note_last_row(std::string row) { last_row.set(std::move(row)); }

bool is_printing_last_words() { return exiting; }

bool print_last_words() {
  exiting = true;
  const int descriptor = last_row.current == nullptr ? STDOUT_FILENO : STDERR_FILENO;
  return last_words.current != nullptr && print_note(last_row, STDOUT_FILENO) &&
         print_note(last_words, descriptor);
}

}  // namespace becc::cli
