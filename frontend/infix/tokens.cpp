#include "frontend/infix/tokens.hpp"

#include <algorithm>

#include "frontend/text/cursor.hpp"
#include "frontend/text/error.hpp"
#include "frontend/text/limits.hpp"

namespace becc::infix {
namespace {

bool continues_word(std::string_view text) {
  const char c = text.front();
  if (c == '.') return !text.starts_with("..");
  return starts_name(c) || is_digit(c) || std::string_view("#%?\\';").find(c) != std::string_view::npos;
}

}  // namespace

Token Tokens::take() {
  const Token token = peek();
  rest_ = rest_.subspan(at_end() ? 0 : 1);
  return token;
}

bool Tokens::accept(std::string_view bare) {
  if (!peek().is(bare)) return false;
  take();
  return true;
}

void Tokens::expect(std::string_view bare) {
  if (!accept(bare)) fail_expecting(quote(bare));
}

void Tokens::expect_end() const {
  if (!at_end()) fail_expecting("the end of the line");
}

void Tokens::fail_expecting(const std::string& what) const {
  malformed("expected " + what + (at_end() ? ", but the line ends" : ", found " + quote(peek().text)),
            peek().line);
}

std::string_view Lines::take(size_t size) {
  const std::string_view text = rest_.substr(0, size);
  rest_.remove_prefix(text.size());
  return text;
}

void Lines::advance() {
  tokens_.clear();
  while (tokens_.empty() && !rest_.empty()) read_line();
}

void Lines::read_line() {
  indent_ = take(rest_.find_first_not_of(" \t"));
  size_t depth = 0;
  while (!rest_.empty()) {
    if (is_blank(rest_.front())) {
      if (take(1) != "\n") continue;
      ++line_;
      if (depth == 0) return;
    } else if (!skip_comment()) {
      if (tokens_.empty()) start_ = rest_.data();
      const Token& token = tokens_.emplace_back(read_token());
      end_ = rest_.data();
      if (token.is("(") || token.is("[") || token.is("{")) ++depth;
      if (depth > 0 && (token.is(")") || token.is("]") || token.is("}"))) --depth;
      if (depth > limits::kNesting)
        unsupported("brackets are nested more than " + std::to_string(limits::kNesting) + " deep", line_);
    }
  }
  if (depth > 0) malformed("a bracket is never closed", line());
}

bool Lines::skip_comment() {
  if (rest_.starts_with("//")) return !take(rest_.find('\n')).empty();
  if (!rest_.starts_with("/*")) return false;
  const size_t end = rest_.find("*/", 2);
  if (end == std::string_view::npos) malformed("a comment is never closed", line_);
  line_ += static_cast<uint32_t>(std::ranges::count(take(end + 2), '\n'));
  return true;
}

Token Lines::read_token() {
  const char first = rest_.front();
  if (first == '"' || first == '\'') {
    const std::string ends{first, '\n'};
    size_t end = rest_.find_first_of(ends, 1);
    while (end < rest_.size() - 1 && rest_[end] == first && rest_[end + 1] == first)
      end = rest_.find_first_of(ends, end + 2);
    if (end == std::string_view::npos || rest_[end] != first)
      malformed("a quote is not closed on its line", line_);
    return {first == '"' ? Token::Kind::kQuoted : Token::Kind::kString, take(end + 1).substr(1, end - 1),
            line_};
  }
  if (starts_name(first) || is_digit(first) || (first == '.' && rest_.size() > 1 && is_digit(rest_[1]))) {
    size_t end = 1;
    while (end < rest_.size() && continues_word(rest_.substr(end))) ++end;
    return {Token::Kind::kWord, take(end), line_};
  }
  for (const std::string_view sign : {"<=>", "=>", "..", "==", "!=", "<=", ">=", "->"}) {
    if (rest_.starts_with(sign)) return {Token::Kind::kSign, take(sign.size()), line_};
  }
  return {Token::Kind::kSign, take(1), line_};
}

}  // namespace becc::infix
