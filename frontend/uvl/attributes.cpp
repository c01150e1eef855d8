#include "frontend/uvl/attributes.hpp"

#include "runtime/text/near_match.hpp"

namespace becc::uvl {
namespace {

using infix::Token;
using infix::Tokens;

/// The tokens up to the comma or the closing bracket that ends an item.
std::vector<Token> take_item(Tokens& tokens) {
  std::vector<Token> item;
  for (size_t depth = 0; !tokens.at_end(); item.push_back(tokens.take())) {
    const Token& next = tokens.peek();
    const bool closes = next.is(")") || next.is("]") || next.is("}");
    if (depth == 0 && (closes || next.is(","))) break;
    if (next.is("(") || next.is("[") || next.is("{")) ++depth;
    if (closes) --depth;
  }
  return item;
}

/// An attribute's value has no effect, so a rule that ends up there would be lost.
void refuse_a_formula(const Token& key, const std::vector<Token>& value) {
  const bool is_near_the_keyword =
      !key.text.starts_with("constant") &&
      (is_within_edits(key.text, "constraint", 2) || is_within_edits(key.text, "constraints", 2));
  for (const Token& token : value) {
    if (token.is("constraint") || token.is("constraints"))
      malformed("a constraint must be an attribute of its own, after a comma", token.line);
    const bool is_logical =
        token.kind == Token::Kind::kSign && token.text.find_first_of("=<>&|!") != std::string_view::npos;
    if (is_logical || (is_near_the_keyword && token.is_name() && !Decimal::of(token.text) &&
                       !token.is("true") && !token.is("false")))
      malformed("the attribute " + quote(key.text) +
                    " holds a formula, but only 'constraint' and 'constraints' make it hold",
                key.line);
  }
}

class AttributeReader {
 public:
  AttributeReader(Tokens& tokens, features::Feature& feature) : tokens_(tokens), feature_(feature) {}

  void read_all(const std::string& outer) {
    while (!tokens_.accept("}")) {
      if (tokens_.accept("constraint")) {
        read_formula();
      } else if (tokens_.accept("constraints")) {
        for (tokens_.expect("["); !tokens_.accept("]"); tokens_.accept(",")) read_formula();
      } else {
        read_attribute(outer);
      }
      if (!tokens_.peek().is("}")) tokens_.expect(",");
    }
  }

  std::vector<infix::Phrase> formulas() && { return std::move(formulas_); }

 private:
  void read_formula() {
    formulas_.push_back(read_phrase(tokens_, infix::Dialect::kUvl));
    if (!tokens_.peek().is("]") && !tokens_.peek().is("}") && !tokens_.peek().is(","))
      tokens_.fail_expecting("the end of the formula");
  }

  void read_attribute(const std::string& outer) {
    if (!tokens_.peek().is_name()) tokens_.fail_expecting("an attribute");
    const Token key = tokens_.take();
    if (key.kind == Token::Kind::kWord && Decimal::of(key.text))
      malformed(quote(key.text) + " is no attribute's name; a number has a decimal point, and no comma",
                key.line);
    features::Attribute attribute{outer + plain_text_of(key)};
    if (tokens_.accept("{")) return read_all(attribute.name + ".");
    const std::vector<Token> value = take_item(tokens_);
    refuse_a_formula(key, value);
    if (attribute.name == "abstract") feature_.is_abstract = value.empty() || !value[0].is("false");
    if (value.size() == 1 && value[0].kind != Token::Kind::kWord) attribute.text = plain_text_of(value[0]);
    if (!value.empty() && value.back().kind == Token::Kind::kWord &&
        value.size() == (value[0].is("-") ? 2 : 1))
      attribute.number = Decimal::of((value.size() == 2 ? "-" : "") + std::string(value.back().text));
    if (attribute.number && feature_.attribute(attribute.name) != nullptr)
      malformed(quote(feature_.name) + " has the attribute " + quote(attribute.name) + " twice", key.line);
    feature_.attributes.push_back(std::move(attribute));
  }

  Tokens& tokens_;
  features::Feature& feature_;
  std::vector<infix::Phrase> formulas_;
};

}  // namespace

std::vector<infix::Phrase> read_attributes(Tokens& tokens, features::Feature& feature) {
  AttributeReader reader(tokens, feature);
  reader.read_all("");
  return std::move(reader).formulas();
}

}  // namespace becc::uvl
