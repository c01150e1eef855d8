#include "frontend/uvl/formulas.hpp"

#include <algorithm>
#include <array>

#include "frontend/text/error.hpp"
#include "frontend/text/limits.hpp"

namespace becc::uvl {
namespace {

/// From the loosest to the tightest. Like the language's reference parser, all group to the left.
constexpr std::array<std::pair<std::string_view, Op>, 4> kConnectives = {
    {{"<=>", Op::kIff}, {"=>", Op::kImp}, {"|", Op::kOr}, {"&", Op::kAnd}}};

void refuse_arithmetic(Tokens tokens) {
  for (; !tokens.at_end(); tokens.take()) {
    const Token& token = tokens.peek();
    for (const std::string_view sign : {"==", "!=", "<", "<=", ">", ">="}) {
      if (token.is(sign))
        unsupported("comparisons belong to UVL's arithmetic level, which is not supported", token.line);
    }
  }
}

class FormulaReader {
 public:
  FormulaReader(Tokens& tokens, const Instance& instance) : tokens_(tokens), instance_(instance) {}

  /// `depth` is that of the result within the whole formula, as far as it is known.
  Expr formula(size_t level, size_t depth) {
    if (level == kConnectives.size()) return operand(depth);
    const auto [sign, op] = kConnectives[level];
    Expr left = formula(level + 1, depth);
    for (bool is_first = true; tokens_.accept(sign); is_first = false) {
      if (is_first || op == Op::kIff || op == Op::kImp) left = call(op, std::move(left));
      if (!is_first && (op == Op::kIff || op == Op::kImp)) check_depth(++chained_);
      left.operands.push_back(formula(level + 1, depth));
    }
    return left;
  }

 private:
  void check_depth(size_t depth) const {
    if (depth > limits::kNesting)
      unsupported("a formula is nested more than " + std::to_string(limits::kNesting) + " deep",
                  tokens_.peek().line);
  }

  Expr operand(size_t depth) {
    check_depth(depth);
    if (tokens_.accept("!")) return call(Op::kNot, operand(depth + 1));
    if (tokens_.accept("(")) {
      Expr inner = formula(0, depth + 1);
      tokens_.expect(")");
      return inner;
    }
    if (!tokens_.peek().is_name()) tokens_.fail_expecting("a feature");
    const Token name = tokens_.take();
    if (const auto found = instance_.declarations.find(name.text); found != instance_.declarations.end())
      return Expr::variable(found->second.cells.front());
    if (name.is("true") || name.is("false")) return constant(name.is("true") ? 1 : 0);
    malformed("there is no feature " + quote(name.text), name.line);
  }

  Tokens& tokens_;
  const Instance& instance_;
  size_t chained_ = 0;  // arrows after the first of a chain, each of which nests the ones before
};

bool truth_of_part(const Expr& junction, const Expr& part, bool truth) {
  return junction.op == Op::kImp && &part == junction.operands.data() ? !truth : truth;
}

bool is_any_of(Op op, bool truth) { return truth ? op == Op::kOr || op == Op::kImp : op == Op::kAnd; }

/// False unless the formula, with that truth, is a disjunction of literals.
bool append_literals(const Expr& formula, bool truth, BooleanClause& clause) {
  if (formula.is_variable()) clause.literals.push_back({formula.id(), truth});
  if (formula.op == Op::kNot) return append_literals(formula.operands[0], !truth, clause);
  return formula.is_variable() ||
         (is_any_of(formula.op, truth) && std::ranges::all_of(formula.operands, [&](const Expr& part) {
            return append_literals(part, truth_of_part(formula, part, truth), clause);
          }));
}

void add_parts(const Expr& formula, bool truth, uint32_t line, Instance& instance) {
  if (formula.op == Op::kNot) return add_parts(formula.operands[0], !truth, line, instance);
  if (is_any_of(formula.op, !truth)) {
    for (const Expr& part : formula.operands)
      add_parts(part, truth_of_part(formula, part, truth), line, instance);
  } else if (BooleanClause clause; append_literals(formula, truth, clause)) {
    instance.constraints.push_back({std::move(clause), line});
  } else {
    instance.constraints.push_back({Intension{truth ? formula : call(Op::kNot, formula)}, line});
  }
}

}  // namespace

void add_formula(Tokens& tokens, Instance& instance) {
  const Tokens start = tokens;
  try {
    const Expr formula = FormulaReader(tokens, instance).formula(0, 0);
    if (!tokens.peek().is(",") && !tokens.peek().is("]") && !tokens.peek().is("}")) tokens.expect_end();
    add_parts(formula, true, start.peek().line, instance);
  } catch (const InputError&) {
    refuse_arithmetic(start);
    throw;
  }
}

}  // namespace becc::uvl
