// The syntax of infix formulas, in UVL and in rules.
#pragma once

#include "frontend/infix/tokens.hpp"
#include "frontend/instance/expression.hpp"

namespace becc::infix {

/// A formula as written, before its names are looked up.
struct Phrase {
  enum class Kind : uint8_t {
    kWord,    // a name, a value or a number
    kQuoted,  // a name or a value, in double quotes
    kString,  // a value, in single quotes
    kOperator,
    kFunction,
    kParentheses,
  };

  Kind kind = Kind::kWord;
  Op op = Op::kConstant;
  uint32_t line = 0;
  std::string text = {};
  std::vector<Phrase> parts;
};

/// Rules also have `and`, `or`, `not` and `in`, which UVL leaves free as names.
enum class Dialect { kUvl, kRules };

/// Stops before the first token that cannot continue the formula.
Phrase read_phrase(Tokens& tokens, Dialect dialect);

/// A name with its dotted parts, such as `sub."My feature".price`, without the quotes.
std::string read_reference(Tokens& tokens);

/// With each doubled quote made single.
std::string plain_text_of(const Token& token);

}  // namespace becc::infix
