// Text that people typed, in whatever form their programs saved it.
#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <string_view>

#include "frontend/text/bytes.hpp"

namespace becc {

struct PlainText {
  static constexpr const char* kGuess = "this is not Unicode, so it is read as Windows-1252";

  Bytes bytes;
  uint32_t guessed_at = 0;  // the first line that made it take the bytes for Windows-1252, or 0
};

/// For a format that declares no encoding. The result is UTF-8 in composed form (NFC), without a byte-order
/// mark or no-break spaces, and its lines end in `\n`.
PlainText to_plain_text(Bytes bytes);

bool is_utf8(std::string_view text);

/// Equal for texts that differ only in case, or in the width or style of their letters.
std::string case_folded(std::string_view text);

/// Without the blanks at both ends.
inline std::string_view trimmed(std::string_view text) {
  constexpr std::array<std::string_view, 6> kBlanks = {" ", "\t", "\n", "\u200b", "\u3000", "\ufeff"};
  const auto is_visible = [](char c) { return c > ' ' && c <= '~'; };
  for (size_t before = 0; !text.empty() && before != text.size();) {
    if (is_visible(text.front()) && is_visible(text.back())) break;
    before = text.size();
    for (const std::string_view blank : kBlanks) {
      if (text.starts_with(blank)) text.remove_prefix(blank.size());
      if (text.ends_with(blank)) text.remove_suffix(blank.size());
    }
  }
  return text;
}

/// Removes the first line from the text, and returns it.
inline std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(text.size(), line.size() + 1));
  return line;
}

}  // namespace becc
