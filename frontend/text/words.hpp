// Any text as one word of a line. Header-only, since berun links nothing of the frontend.
#pragma once

#include <algorithm>
#include <charconv>
#include <optional>
#include <string>
#include <string_view>

namespace becc {

inline bool has_blanks(std::string_view text) {
  return std::ranges::any_of(text, [](char c) { return static_cast<unsigned char>(c) <= ' '; });
}

/// The bytes of the first character, or 0 if they are not UTF-8.
inline size_t character_size(std::string_view text) {
  const auto byte = [&](size_t index) {
    return index < text.size() ? static_cast<unsigned char>(text[index]) : 0U;
  };
  if (byte(0) < 0x80) return 1;
  const size_t size = byte(0) < 0xe0 ? 2 : byte(0) < 0xf0 ? 3 : 4;
  unsigned code = byte(0) & 0x7fU >> size;
  for (size_t index = 1; index < size; ++index) {
    if (byte(index) >> 6 != 2) return 0;
    code = code << 6 | (byte(index) & 0x3f);
  }
  const unsigned least = size == 2 ? 0x80 : size == 3 ? 0x800 : 0x10000;
  return byte(0) >= 0xc2 && byte(0) <= 0xf4 && code >= least && code <= 0x10ffff && code >> 11 != 0x1b ? size
                                                                                                       : 0;
}

/// As a JSON string.
inline std::string in_quotes(std::string_view text) {
  constexpr std::string_view kDigits = "0123456789abcdef";
  std::string quoted = "\"";
  while (!text.empty()) {
    const auto first = static_cast<unsigned char>(text.front());
    const size_t size = character_size(text);
    if (first == '"' || first == '\\') quoted += '\\';
    if (first < ' ') {
      quoted.append("\\u00").append({kDigits[first / 16], kDigits[first % 16]});
    } else {
      quoted += size > 0 ? text.substr(0, size) : "\ufffd";
    }
    text.remove_prefix(std::max<size_t>(size, 1));
  }
  return quoted + '"';
}

/// Removes from the start of `text` what `in_quotes` wrote, and returns what that was given.
inline std::optional<std::string> take_quoted(std::string_view& text) {
  std::string plain;
  if (!text.starts_with('"')) return std::nullopt;
  for (std::string_view rest = text.substr(1); !rest.empty(); rest.remove_prefix(1)) {
    if (rest.front() == '"') {
      text = rest.substr(1);
      return plain;
    }
    if (rest.starts_with("\\u00") && rest.size() > 6) {
      unsigned char code = 0;
      std::from_chars(&rest[4], &rest[6], code, 16);
      plain += static_cast<char>(code);
      rest.remove_prefix(5);
      continue;
    }
    if (rest.front() == '\\' && rest.size() > 1) rest.remove_prefix(1);
    plain += rest.front();
  }
  return std::nullopt;
}

}  // namespace becc
