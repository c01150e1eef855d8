#include "frontend/infix/phrase.hpp"

#include <array>

#include "frontend/text/error.hpp"
#include "frontend/text/limits.hpp"

namespace becc::infix {
namespace {

struct Connective {
  std::string_view sign;
  std::string_view word;
  Op op;
};

/// From the loosest to the tightest. Like UVL's reference parser, all group to the left.
constexpr std::array<Connective, 4> kConnectives = {
    {{"<=>", "", Op::kIff}, {"=>", "", Op::kImp}, {"|", "or", Op::kOr}, {"&", "and", Op::kAnd}}};
constexpr std::array<std::pair<std::string_view, Op>, 7> kComparisonSigns = {{{"=", Op::kEq},
                                                                              {"==", Op::kEq},
                                                                              {"!=", Op::kNe},
                                                                              {"<", Op::kLt},
                                                                              {"<=", Op::kLe},
                                                                              {">", Op::kGt},
                                                                              {">=", Op::kGe}}};

Phrase operation_on(Op op, Phrase first) {
  Phrase result{Phrase::Kind::kOperator, op, first.line};
  result.parts.push_back(std::move(first));
  return result;
}

class PhraseReader {
 public:
  PhraseReader(Tokens& tokens, Dialect dialect) : tokens_(tokens), has_words_(dialect == Dialect::kRules) {}

  Phrase formula(size_t level = 0) {
    if (level == kConnectives.size()) return negation();
    const auto [sign, word, op] = kConnectives[level];
    Phrase left = formula(level + 1);
    for (bool is_first = true; tokens_.accept(sign) || accept_word(word); is_first = false) {
      const bool nests = op == Op::kIff || op == Op::kImp;
      if (is_first || nests) left = operation_on(op, std::move(left));
      if (!is_first && nests) check_depth(++chained_);
      left.parts.push_back(formula(level + 1));
    }
    if (tokens_.peek().is("->")) malformed("an implication is written =>, not ->", tokens_.peek().line);
    return left;
  }

 private:
  bool accept_word(std::string_view word) { return has_words_ && tokens_.accept(word); }

  void check_depth(size_t depth) const {
    if (depth > limits::kNesting)
      unsupported("a formula is nested more than " + std::to_string(limits::kNesting) + " deep",
                  tokens_.peek().line);
  }

  template <class Read>
  Phrase nested(const Read& read) {
    check_depth(++depth_);
    Phrase inner = read();
    --depth_;
    return inner;
  }

  Phrase negation() {
    if (!tokens_.accept("!") && !accept_word("not")) return comparison();
    return operation_on(Op::kNot, nested([&] { return negation(); }));
  }

  Phrase comparison() {
    Phrase left = sum();
    for (const auto& [sign, op] : kComparisonSigns) {
      if (!tokens_.accept(sign)) continue;
      left = operation_on(op, std::move(left));
      left.parts.push_back(sum());
      return left;
    }
    const bool is_negated = tokens_.peek(1).is("in") && accept_word("not");
    if (!accept_word("in")) return left;
    left = operation_on(is_negated ? Op::kNotIn : Op::kIn, std::move(left));
    left.parts.push_back(set());
    return left;
  }

  /// `{a, b}` or `1..3`.
  Phrase set() {
    const bool is_listed = tokens_.accept("{");
    Phrase members = operation_on(is_listed ? Op::kSet : Op::kRange, sum());
    if (!is_listed) {
      tokens_.expect("..");
      members.parts.push_back(sum());
      return members;
    }
    while (tokens_.accept(",")) members.parts.push_back(sum());
    tokens_.expect("}");
    return members;
  }

  Phrase sum() {
    Phrase left = product();
    for (bool is_first = true; tokens_.peek().is("+") || tokens_.peek().is("-"); is_first = false) {
      if (is_first) left = operation_on(Op::kAdd, std::move(left));
      left.parts.push_back(tokens_.take().is("+") ? product() : operation_on(Op::kNeg, product()));
    }
    return left;
  }

  Phrase product() {
    Phrase left = primary();
    for (size_t factors = 1; tokens_.peek().is("*") || tokens_.peek().is("/"); ++factors) {
      if (factors > 1) check_depth(++chained_);
      left = operation_on(tokens_.take().is("*") ? Op::kMul : Op::kDiv, std::move(left));
      left.parts.push_back(primary());
    }
    return left;
  }

  /// A rule may name the cell of an array, as `x[0][1]`.
  std::string reference() {
    std::string name = read_reference(tokens_);
    while (has_words_ && tokens_.accept("[")) {
      name += "[" + std::string(tokens_.take().text) + "]";
      tokens_.expect("]");
    }
    return name;
  }

  Phrase primary() {
    const Token first = tokens_.peek();
    if (tokens_.accept("-")) return operation_on(Op::kNeg, nested([&] { return primary(); }));
    if (first.kind == Token::Kind::kString)
      return {Phrase::Kind::kString, {}, first.line, plain_text_of(tokens_.take())};
    const bool is_function = first.kind == Token::Kind::kWord && tokens_.peek(1).is("(");
    if (!is_function && !first.is("(")) {
      if (!first.is_name()) tokens_.fail_expecting(has_words_ ? "a variable or a value" : "a feature");
      return {first.kind == Token::Kind::kWord ? Phrase::Kind::kWord : Phrase::Kind::kQuoted,
              {},
              first.line,
              reference()};
    }
    Phrase outer{is_function ? Phrase::Kind::kFunction : Phrase::Kind::kParentheses, {}, first.line};
    if (is_function) outer.text = tokens_.take().text;
    tokens_.expect("(");
    do {
      outer.parts.push_back(nested([&] { return formula(); }));
    } while (is_function && tokens_.accept(","));
    tokens_.expect(")");
    return outer;
  }

  Tokens& tokens_;
  bool has_words_;
  size_t depth_ = 0;
  size_t chained_ = 0;  // operators after the first of a chain, each of which nests the ones before
};

}  // namespace

Phrase read_phrase(Tokens& tokens, Dialect dialect) { return PhraseReader(tokens, dialect).formula(); }

std::string read_reference(Tokens& tokens) {
  std::string reference;
  while (true) {
    const Token part = tokens.take();
    reference += plain_text_of(part);
    if (tokens.peek().is(".") && tokens.peek(1).is_name()) {
      reference += tokens.take().text;
    } else if (part.kind != Token::Kind::kWord || !part.text.ends_with('.') ||
               tokens.peek().kind != Token::Kind::kQuoted) {
      return reference;
    }
  }
}

std::string plain_text_of(const Token& token) {
  if (token.kind != Token::Kind::kQuoted && token.kind != Token::Kind::kString)
    return std::string(token.text);
  const char mark = token.kind == Token::Kind::kQuoted ? '"' : '\'';
  std::string plain;
  for (size_t index = 0; index < token.text.size(); index += token.text[index] == mark ? 2 : 1)
    plain += token.text[index];
  return plain;
}

}  // namespace becc::infix
