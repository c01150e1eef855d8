// Faults of the input, and the lines that they are blamed on.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>

#include "frontend/text/stop.hpp"

namespace becc {

/// A fault of the input. The tools print it as `file:line: message`.
class InputError : public std::runtime_error {
 public:
  enum class Kind { kMalformed, kUnsupported };

  InputError(Kind kind, const std::string& message, uint32_t line)
      : std::runtime_error(message), kind_(kind), line_(line) {}

  [[nodiscard]] Kind kind() const { return kind_; }
  /// 0 when no line is to blame.
  [[nodiscard]] uint32_t line() const { return line_; }
  /// Empty when it is the one that the caller is reading.
  [[nodiscard]] const std::string& file() const { return file_; }
  void default_line(uint32_t line) {
    if (line_ == 0) line_ = line;
  }
  void move_to(const std::string& file, uint32_t line) {
    file_ = file;
    line_ = line;
  }

 private:
  Kind kind_;
  uint32_t line_;
  std::string file_;
};

[[noreturn]] inline void malformed(const std::string& message, uint32_t line = 0) {
  throw InputError(InputError::Kind::kMalformed, message, line);
}

/// For valid input that is beyond this compiler or beyond one of its limits.
[[noreturn]] inline void unsupported(const std::string& message, uint32_t line = 0) {
  throw InputError(InputError::Kind::kUnsupported, message, line);
}

[[noreturn]] inline void out_of_memory() {
  unsupported("compiling this takes more memory than there is, or than --memory-limit allows");
}

/// Runs `work`, and blames `line` for any error that names no line of its own. Readers and passes do this
/// for each item of the input, so it is also where they heed a stop.
template <class Work>
decltype(auto) at_line(uint32_t line, const Work& work) {
  heed_stop();
  try {
    return work();
  } catch (InputError& error) {
    error.default_line(line);
    throw;
  }
}

/// Runs `work`, and blames that file for any error that names none.
template <class Work>
decltype(auto) in_file(const std::string& file, const Work& work) {
  try {
    return work();
  } catch (InputError& error) {
    if (error.file().empty()) error.move_to(file, error.line());
    throw;
  }
}

/// Input text made fit for a one-line message.
inline std::string quote(std::string_view text) {
  constexpr size_t kMaxShown = 40;
  size_t end = kMaxShown;
  while (end > 0 && end < text.size() && static_cast<unsigned char>(text[end]) >> 6 == 2)
    --end;  // within a character
  std::string shown = "'";
  for (const char c : text.substr(0, end)) shown += static_cast<unsigned char>(c) < ' ' ? ' ' : c;
  return shown + (text.size() > end ? "...'" : "'");
}

}  // namespace becc
