// FlatZinc's tokens.
#pragma once

#include <string>
#include <string_view>

#include "frontend/text/integers.hpp"

namespace becc::flatzinc {

/// Always stands at the start of a token, past blanks and comments.
class Scanner {
 public:
  explicit Scanner(std::string_view text) : rest_(text) { pass(0); }

  [[nodiscard]] uint32_t line() const { return line_; }
  [[nodiscard]] bool at_end() const { return rest_.empty(); }
  [[nodiscard]] char peek() const { return rest_.empty() ? '\0' : rest_.front(); }
  [[nodiscard]] bool at_number() const;
  [[nodiscard]] bool at_float() const;
  /// Empty if no name comes next.
  [[nodiscard]] std::string_view next_name() const;

  bool accept(std::string_view sign);
  bool accept_word(std::string_view word);
  void expect(std::string_view sign);
  std::string_view name();
  Value integer();
  double real();
  /// Any one token.
  void skip();
  [[noreturn]] void fail_expecting(const std::string& what) const;

 private:
  void pass(size_t characters);

  std::string_view rest_;
  uint32_t line_ = 1;
};

}  // namespace becc::flatzinc
