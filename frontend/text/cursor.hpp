// A position in a text, for hand-written parsers.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "frontend/text/integers.hpp"

namespace becc {

constexpr bool is_blank(char c) { return c == ' ' || c == '\n' || c == '\t' || c == '\r'; }
constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool starts_name(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' ||
         static_cast<unsigned char>(c) >= 0x80;
}

/// Of the ASCII letters.
std::string lower_case(std::string_view text);

/// Reads the small languages inside XML text. Every read skips leading blanks, and every error names
/// the line of the offending character.
class Cursor {
 public:
  explicit Cursor(std::string_view text, uint32_t first_line = 0) : text_(text), first_line_(first_line) {}

  /// The next character that is not blank, or '\0' at the end.
  char peek() {
    while (position_ < text_.size() && is_blank(text_[position_])) ++position_;
    return adjacent();
  }
  /// The very next character, blank or not.
  [[nodiscard]] char adjacent() const { return position_ < text_.size() ? text_[position_] : '\0'; }
  bool at_end() { return peek() == '\0'; }
  bool at_integer() { return is_digit(peek()) || adjacent() == '-' || adjacent() == '+'; }
  bool at_name() { return starts_name(peek()); }

  bool accept(char c) {
    if (peek() != c) return false;
    ++position_;
    return true;
  }
  bool accept(std::string_view word);
  void expect(char c) {
    if (!accept(c)) fail_expecting(std::string("'") + c + "'");
  }
  void expect_end();
  /// Makes sure that a list item ends here: `1.5` and `x[0]y` are not two items.
  void expect_separator();

  Value integer();
  /// `a` or `a..b`, with `-infinity` and `+infinity` as bounds.
  Interval interval();
  std::string_view name();
  /// Everything up to the next blank, comma or parenthesis.
  std::string_view word();
  /// The same, possibly empty, without passing it.
  std::string_view next_word();

  [[nodiscard]] std::string_view rest() const { return text_.substr(position_); }
  void skip(size_t characters) { position_ += characters; }

  [[nodiscard]] uint32_t line() const;
  [[noreturn]] void fail(const std::string& message) const;
  [[noreturn]] void fail_expecting(const std::string& what);

 private:
  [[nodiscard]] std::string_view without_hidden_blanks(std::string_view name) const;

  std::string_view text_;
  size_t position_ = 0;
  uint32_t first_line_;
};

}  // namespace becc
