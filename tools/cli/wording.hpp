// A problem's names and values as words of a line.
#pragma once

#include <optional>
#include <string>

#include "becc/becc.hpp"

namespace becc::cli {

/// Whether some name or symbol passes the test.
bool any_text(const Problem& problem, bool (*test)(std::string_view));

/// Text with a blank or a control character becomes a JSON string. In a problem that has such text, so does
/// any that starts with a quote. All else stays as it is.
class Wording {
 public:
  explicit Wording(const Problem& problem) : problem_(problem) {}

  [[nodiscard]] std::string word(std::string_view text) const;
  [[nodiscard]] std::string name(size_t variable) const { return word(problem_.name(variable)); }
  [[nodiscard]] std::string value(size_t variable, Value value) const {
    return word(problem_.value_text(variable, value));
  }
  /// Removes the next word from the line, and returns its text; nothing at the end.
  std::optional<std::string> take(std::string_view& line) const;

 private:
  [[nodiscard]] bool uses_quotes() const;

  const Problem& problem_;
  mutable std::optional<bool> uses_quotes_;
};

}  // namespace becc::cli
