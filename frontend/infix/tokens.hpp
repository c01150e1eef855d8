// UVL and rules as logical lines of tokens.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace becc::infix {

struct Token {
  enum class Kind : uint8_t { kEnd, kWord, kQuoted, kString, kSign };

  Kind kind = Kind::kEnd;
  std::string_view text;  // without its outer quotes; one within is still doubled
  uint32_t line = 0;

  [[nodiscard]] bool is(std::string_view bare) const {
    return (kind == Kind::kWord || kind == Kind::kSign) && text == bare;
  }
  [[nodiscard]] bool is_name() const { return kind == Kind::kWord || kind == Kind::kQuoted; }
};

/// The tokens of one line that are still to be read.
class Tokens {
 public:
  Tokens(std::span<const Token> tokens, uint32_t line) : rest_(tokens), end_{.line = line} {}

  [[nodiscard]] const Token& peek(size_t ahead = 0) const {
    return ahead < rest_.size() ? rest_[ahead] : end_;
  }
  [[nodiscard]] bool at_end() const { return rest_.empty(); }
  Token take();
  bool accept(std::string_view bare);
  void expect(std::string_view bare);
  void expect_end() const;
  [[noreturn]] void fail_expecting(const std::string& what) const;

 private:
  std::span<const Token> rest_;
  Token end_;
};

/// Skips comments and empty lines. A line goes on while a bracket is open.
class Lines {
 public:
  Lines(std::string_view text, uint32_t first_line) : rest_(text), line_(first_line) { advance(); }

  [[nodiscard]] bool at_end() const { return tokens_.empty(); }
  [[nodiscard]] std::string_view indent() const { return indent_; }
  [[nodiscard]] uint32_t line() const { return at_end() ? line_ : tokens_.front().line; }
  /// From its first token to its last.
  [[nodiscard]] std::string_view text() const { return {start_, end_}; }
  /// They last until `advance`.
  [[nodiscard]] Tokens tokens() const { return {tokens_, line()}; }
  void advance();

 private:
  void read_line();
  bool skip_comment();
  Token read_token();
  std::string_view take(size_t size);

  std::string_view rest_;
  uint32_t line_;
  const char* start_ = nullptr;
  const char* end_ = nullptr;
  std::string_view indent_;
  std::vector<Token> tokens_;
};

}  // namespace becc::infix
