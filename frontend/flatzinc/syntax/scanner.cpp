#include "frontend/flatzinc/syntax/scanner.hpp"

#include <algorithm>
#include <charconv>

#include "frontend/text/cursor.hpp"
#include "frontend/text/error.hpp"

namespace becc::flatzinc {

void Scanner::pass(size_t characters) {
  rest_.remove_prefix(characters);
  while (!rest_.empty() && (is_blank(rest_.front()) || rest_.front() == '%')) {
    line_ += rest_.front() == '\n' ? 1 : 0;
    rest_.remove_prefix(rest_.front() == '%' ? std::min(rest_.find('\n'), rest_.size()) : 1);
  }
}

bool Scanner::at_number() const { return is_digit(peek()) || peek() == '-' || peek() == '+'; }

bool Scanner::at_float() const {
  if (!at_number()) return false;
  size_t end = 1;
  while (end < rest_.size() && is_digit(rest_[end])) ++end;
  const std::string_view after = rest_.substr(end);
  return after.starts_with('e') || after.starts_with('E') ||
         (after.starts_with('.') && !after.starts_with(".."));
}

std::string_view Scanner::next_name() const {
  size_t end = 0;
  while (end < rest_.size() && (starts_name(rest_[end]) || (end > 0 && is_digit(rest_[end])))) ++end;
  return rest_.substr(0, end);
}

bool Scanner::accept(std::string_view sign) {
  if (peek() != sign.front() || !rest_.starts_with(sign)) return false;
  pass(sign.size());
  return true;
}

bool Scanner::accept_word(std::string_view word) {
  return peek() == word.front() && next_name() == word && accept(word);
}

void Scanner::expect(std::string_view sign) {
  if (!accept(sign)) fail_expecting(quote(sign));
}

std::string_view Scanner::name() {
  const std::string_view found = next_name();
  if (found.empty()) fail_expecting("a name");
  pass(found.size());
  return found;
}

Value Scanner::integer() {
  if (at_float()) unsupported("floats are not supported", line_);
  const bool is_negative = peek() == '-';
  std::string_view digits = rest_.substr(is_negative || peek() == '+' ? 1 : 0);
  const int base = digits.starts_with("0x") ? 16 : digits.starts_with("0o") ? 8 : 10;
  digits.remove_prefix(base == 10 ? 0 : 2);
  uint64_t magnitude = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), magnitude, base);
  if (error == std::errc::invalid_argument) fail_expecting("an integer");
  if (error != std::errc() || magnitude >= static_cast<uint64_t>(kMaxValue))
    unsupported("a number is too large for 64 bits", line_);
  pass(static_cast<size_t>(end - rest_.data()));
  return is_negative ? -static_cast<Value>(magnitude) : static_cast<Value>(magnitude);
}

double Scanner::real() {
  const char* const start = rest_.data() + (peek() == '+' ? 1 : 0);
  double number = 0;
  const auto [end, error] = std::from_chars(start, rest_.data() + rest_.size(), number);
  if (error == std::errc::invalid_argument) fail_expecting("a number");
  if (error != std::errc()) unsupported("a float is out of range", line_);
  pass(static_cast<size_t>(end - rest_.data()));
  return number;
}

void Scanner::skip() {
  if (at_end()) fail_expecting("more");
  if (at_number()) return pass(std::min(rest_.find_first_not_of("0123456789+-.eE"), rest_.size()));
  if (peek() != '"') return pass(std::max<size_t>(next_name().size(), 1));
  size_t end = 1;
  while (end < rest_.size() && rest_[end] != '"' && rest_[end] != '\n') end += rest_[end] == '\\' ? 2 : 1;
  if (end >= rest_.size() || rest_[end] != '"') malformed("a string is not closed on its line", line_);
  pass(end + 1);
}

void Scanner::fail_expecting(const std::string& what) const {
  malformed("expected " + what +
                (at_end() ? ", but the file ends" : ", found " + quote(rest_.substr(0, rest_.find('\n')))),
            line_);
}

}  // namespace becc::flatzinc
