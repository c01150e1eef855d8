#include "frontend/text/cursor.hpp"

#include <algorithm>

#include "frontend/text/error.hpp"

namespace becc {

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return lower;
}

bool Cursor::accept(std::string_view word) {
  if (peek() != word.front() || !rest().starts_with(word)) return false;
  position_ += word.size();
  return true;
}

void Cursor::expect_end() {
  if (!at_end()) fail("unexpected " + quote(rest()));
}

void Cursor::expect_separator() {
  if (adjacent() != '\0' && !is_blank(adjacent())) fail_expecting("a blank");
}

Value Cursor::integer() {
  const bool negative = peek() == '-';
  const size_t start = position_;
  if (negative || adjacent() == '+') ++position_;
  if (!is_digit(adjacent())) {
    position_ = start;
    fail_expecting("an integer");
  }
  Value magnitude = 0;
  for (; is_digit(adjacent()); ++position_) {
    if (__builtin_mul_overflow(magnitude, 10, &magnitude) ||
        __builtin_add_overflow(magnitude, adjacent() - '0', &magnitude)) {
      position_ = start;
      fail("the number " + quote(word()) + " is too large for 64 bits");
    }
  }
  return negative ? -magnitude : magnitude;
}

Interval Cursor::interval() {
  const Value low = accept("-infinity") ? kMinValue : integer();
  if (!accept("..")) return {low, low};
  const Value high = accept("+infinity") || accept("infinity") ? kMaxValue : integer();
  if (high < low)
    fail("the interval " + std::to_string(low) + ".." + std::to_string(high) + " runs backwards");
  return {low, high};
}

std::string_view Cursor::name() {
  if (!at_name()) fail_expecting("a name");
  const size_t start = position_;
  while (starts_name(adjacent()) || is_digit(adjacent())) ++position_;
  return without_hidden_blanks(text_.substr(start, position_ - start));
}

std::string_view Cursor::next_word() {
  peek();
  size_t end = position_;
  while (end < text_.size() && !is_blank(text_[end]) && text_[end] != ',' && text_[end] != '(' &&
         text_[end] != ')')
    ++end;
  return text_.substr(position_, end - position_);
}

std::string_view Cursor::word() {
  const std::string_view word = next_word();
  if (word.empty()) fail_expecting("a name");
  position_ += word.size();
  return without_hidden_blanks(word);
}

/// Editors insert these unseen, and they would join two names into one.
std::string_view Cursor::without_hidden_blanks(std::string_view name) const {
  if (std::ranges::all_of(name, [](char c) { return static_cast<unsigned char>(c) < 0x80; })) return name;
  for (const std::string_view blank :
       {"\u00a0", "\u2002", "\u2003", "\u2007", "\u2009", "\u200b", "\u202f", "\u3000", "\ufeff"}) {
    if (name.find(blank) != std::string_view::npos)
      fail(quote(name) + " holds a no-break or other special space; use a plain one");
  }
  return name;
}

uint32_t Cursor::line() const {
  if (first_line_ == 0) return 0;
  const std::string_view passed = text_.substr(0, position_);
  return first_line_ + static_cast<uint32_t>(std::count(passed.begin(), passed.end(), '\n'));
}

void Cursor::fail(const std::string& message) const { malformed(message, line()); }

void Cursor::fail_expecting(const std::string& what) {
  if (at_end()) fail("expected " + what + ", but the text ends");
  fail("expected " + what + ", found " + quote(rest().substr(0, rest().find_first_of(" \t\r\n"))));
}

}  // namespace becc
