#include "frontend/uvl/uvl.hpp"

#include "frontend/text/cursor.hpp"
#include "frontend/text/error.hpp"
#include "frontend/text/limits.hpp"
#include "frontend/text/stop.hpp"
#include "frontend/uvl/formulas.hpp"

namespace becc {
namespace uvl {
namespace {

/// How many of a group's features a selected parent has.
struct Bounds {
  size_t least = 0;
  size_t most = SIZE_MAX;
  bool takes_all = false;
};

bool is_group_keyword(const Token& token) {
  return token.is("mandatory") || token.is("optional") || token.is("or") || token.is("alternative");
}

size_t read_size(Tokens& tokens) {
  if (tokens.peek().kind != Token::Kind::kWord) tokens.fail_expecting("a number");
  const Token token = tokens.take();
  Cursor cursor(token.text, token.line);
  const Value size = cursor.integer();
  cursor.expect_end();
  return static_cast<size_t>(size);
}

Bounds read_bounds(Tokens& tokens) {
  if (tokens.accept("mandatory")) return {.takes_all = true};
  if (tokens.accept("optional")) return {};
  if (tokens.accept("or")) return {.least = 1};
  if (tokens.accept("alternative")) return {.least = 1, .most = 1};
  const uint32_t line = tokens.peek().line;
  if (!tokens.accept("["))
    tokens.fail_expecting("mandatory, optional, or, alternative or a cardinality such as [1..2]");
  Bounds bounds;
  bounds.least = bounds.most = read_size(tokens);
  if (tokens.accept("..")) bounds.most = tokens.accept("*") ? SIZE_MAX : read_size(tokens);
  tokens.expect("]");
  if (bounds.most < bounds.least) malformed("this cardinality runs backwards", line);
  return bounds;
}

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

class ModelReader {
 public:
  explicit ModelReader(std::string_view text) : lines_(text) {}

  Instance read() && {
    const std::string_view margin = lines_.indent();
    while (!lines_.at_end()) {
      heed_stop();
      if (lines_.indent() != margin) refuse_indent();
      read_section(margin);
    }
    if (instance_.variables.empty()) malformed("there are no features", 1);
    for (const std::vector<Token>& formula : formulas_in_attributes_) {
      Tokens tokens(formula, formula.front().line);
      add_formula(tokens, instance_);
    }
    return std::move(instance_);
  }

 private:
  [[noreturn]] void refuse_indent() const {
    malformed("this indentation matches no line above; are tabs and spaces mixed?", lines_.line());
  }

  /// Calls `read_child` for each of the lines directly below one with that indentation.
  template <class ReadChild>
  void for_each_child(std::string_view outer, const ReadChild& read_child) {
    const auto is_inside = [&] {
      return !lines_.at_end() && lines_.indent().size() > outer.size() && lines_.indent().starts_with(outer);
    };
    for (const std::string_view inner = lines_.indent(); is_inside(); read_child()) {
      heed_stop();
      if (lines_.indent() != inner) refuse_indent();
    }
  }

  void read_section(std::string_view margin) {
    Tokens tokens = lines_.tokens();
    const Token keyword = tokens.peek();
    if (keyword.is("imports")) unsupported("imports are not supported", keyword.line);
    if (tokens.accept("namespace")) return lines_.advance();
    if (!tokens.accept("include") && !tokens.accept("features") && !tokens.accept("constraints"))
      tokens.fail_expecting("namespace, include, features or constraints");
    tokens.expect_end();
    lines_.advance();
    if (keyword.is("include")) return for_each_child(margin, [&] { read_level(); });
    if (keyword.is("features")) return for_each_child(margin, [&] { read_root(); });
    // Their indentation means nothing.
    for (; !lines_.at_end() && (lines_.indent() != margin || !lines_.tokens().peek().is("features"));
         lines_.advance()) {
      Tokens formula = lines_.tokens();
      add_formula(formula, instance_);
      formula.expect_end();
    }
  }

  void read_level() {
    std::string level;
    for (Tokens tokens = lines_.tokens(); !tokens.at_end();) level += tokens.take().text;
    if (level != "Boolean" && level != "Boolean.*" && level != "Boolean.group-cardinality")
      unsupported("UVL's level " + quote(level) + " is not supported, only Boolean", lines_.line());
    lines_.advance();
  }

  void read_root() {
    const uint32_t line = lines_.line();
    if (!instance_.variables.empty()) malformed("a feature model has only one root", line);
    add_clause({{read_feature(0), true}}, line);
  }

  VarId read_feature(size_t depth) {
    if (depth > limits::kNesting)
      unsupported("features are nested more than " + std::to_string(limits::kNesting) + " deep",
                  lines_.line());
    Tokens tokens = lines_.tokens();
    if (tokens.peek(1).is_name() && !tokens.peek(1).is("cardinality") && !tokens.accept("Boolean") &&
        (tokens.peek().is("Integer") || tokens.peek().is("Real") || tokens.peek().is("String")))
      unsupported("typed features belong to UVL's type level, which is not supported", lines_.line());
    if (!tokens.peek().is_name() || tokens.peek().text.empty() || is_group_keyword(tokens.peek()))
      tokens.fail_expecting("a feature");
    const VarId feature = instance_.declare_boolean(std::string(tokens.take().text), lines_.line());
    if (tokens.peek().is("cardinality"))
      unsupported("feature cardinalities are not supported", lines_.line());
    if (tokens.accept("{")) read_attributes(tokens);
    tokens.expect_end();
    const std::string_view indent = lines_.indent();
    lines_.advance();
    for_each_child(indent, [&] { read_group(feature, depth); });
    return feature;
  }

  /// Only those that hold constraints bear on the products.
  void read_attributes(Tokens& tokens) {
    const auto keep_formula = [&] {
      if (formulas_in_attributes_.emplace_back(take_item(tokens)).empty()) tokens.fail_expecting("a formula");
    };
    while (!tokens.accept("}")) {
      if (tokens.accept("constraint")) {
        keep_formula();
      } else if (tokens.accept("constraints")) {
        for (tokens.expect("["); !tokens.accept("]"); tokens.accept(",")) keep_formula();
      } else {
        if (!tokens.peek().is_name()) tokens.fail_expecting("an attribute");
        for (const Token& token : take_item(tokens)) {
          if (token.is("constraint") || token.is("constraints"))
            malformed("a constraint must be an attribute of its own, after a comma", token.line);
        }
      }
      if (!tokens.peek().is("}")) tokens.expect(",");
    }
  }

  void read_group(VarId parent, size_t depth) {
    Tokens tokens = lines_.tokens();
    const uint32_t line = lines_.line();
    const Bounds bounds = read_bounds(tokens);
    tokens.expect_end();
    const std::string_view indent = lines_.indent();
    lines_.advance();
    std::vector<VarId> members;
    for_each_child(indent, [&] {
      const uint32_t own_line = lines_.line();
      const VarId member = members.emplace_back(read_feature(depth + 1));
      add_clause({{member, false}, {parent, true}}, own_line);
      if (bounds.takes_all) add_clause({{member, true}, {parent, false}}, own_line);
    });
    if (members.empty()) malformed("this group has no features", line);
    add_bounds(parent, members, bounds, line);
  }

  void add_bounds(VarId parent, const std::vector<VarId>& members, const Bounds& bounds, uint32_t line) {
    Terms terms;
    BooleanClause some{{{parent, false}}};
    for (const VarId member : members) {
      terms.push_back(Expr::variable(member));
      some.literals.push_back({member, true});
    }
    const auto add_sum = [&](Op op, Expr limit) {
      instance_.constraints.push_back(
          {Sum{terms, Terms(terms.size(), constant(1)), {op, std::move(limit)}}, line});
    };
    if (bounds.least == 1) instance_.constraints.push_back({std::move(some), line});
    if (bounds.least > 1)
      add_sum(Op::kGe,
              call(Op::kMul, position(std::min(bounds.least, terms.size() + 1)), Expr::variable(parent)));
    if (bounds.most == 1 && members.size() == 2)
      return add_clause({{members[0], false}, {members[1], false}}, line);
    if (bounds.most < members.size()) add_sum(Op::kLe, position(bounds.most));
  }

  void add_clause(std::vector<BooleanLiteral> literals, uint32_t line) {
    instance_.constraints.push_back({BooleanClause{std::move(literals)}, line});
  }

  Lines lines_;
  Instance instance_;
  std::vector<std::vector<Token>> formulas_in_attributes_;  // they may name features further down
};

}  // namespace
}  // namespace uvl

Instance read_uvl(std::string_view text) { return uvl::ModelReader(text).read(); }

}  // namespace becc
