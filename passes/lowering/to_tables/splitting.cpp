// The builder's second mechanism: split a large expression at its subterms.
#include <algorithm>

#include "passes/lowering/to_tables/builder.hpp"
#include "runtime/parameters/parameters.hpp"

namespace becc::lowering {
namespace {

bool is_associative(Op op) {
  return op == Op::kAdd || op == Op::kMul || op == Op::kMin || op == Op::kMax || op == Op::kAnd ||
         op == Op::kOr || op == Op::kXor;
}

Expr spelled_out_within_limits(const TableBuilder& builder, const Expr& term) {
  if (term.op == Op::kNe) builder.expect(pairs_among(term.operands.size()), 0);
  return spelled_out(term);
}

void append_summands(const Expr& term, bool negated, Terms& summands) {
  if (term.op != Op::kAdd && term.op != Op::kSub && term.op != Op::kNeg) {
    summands.push_back(negated ? call(Op::kNeg, term) : term);
    return;
  }
  for (size_t index = 0; index < term.operands.size(); ++index) {
    const bool subtracted = term.op == Op::kNeg || (term.op == Op::kSub && index == 1);
    append_summands(term.operands[index], negated != subtracted, summands);
  }
}

}  // namespace

/// Splitting loses propagation only where operands share a variable, so such a term may be much larger.
bool TableBuilder::is_small(const Expr& term) const {
  const double size = combinations(term);
  const size_t variables = scope_of(term).size();
  if (size <= params.split_whole || variables <= 1) return true;
  size_t in_operands = 0;
  for (const Expr& operand : term.operands) in_operands += scope_of(operand).size();
  return in_operands > variables &&
         size <= (variables == 2 ? params.split_whole_entangled_pair : params.split_whole_entangled);
}

/// The same term, with auxiliary variables for its operands unless it is small.
Expr TableBuilder::shallow(Expr term) {
  if (is_small(term)) return term;
  if (is_compound_comparison(term)) term = spelled_out_within_limits(*this, term);
  if (is_associative(term.op)) return fold(term);
  for (Expr& operand : term.operands) operand = at_most_one_variable(operand);
  return term;
}

/// Takes operands from the left, as many at a time as make a table of one word.
Expr TableBuilder::fold(const Expr& term) {
  Expr partial = Expr::call(term.op, {});
  for (const Expr& operand : term.operands) {
    Expr next = at_most_one_variable(operand);
    if (partial.operands.size() >= 2 && combinations(partial) * combinations(next) > kOneWord) {
      partial = call(term.op, Expr::variable(define(partial)));
    }
    partial.operands.push_back(std::move(next));
  }
  return partial;
}

Expr TableBuilder::at_most_one_variable(const Expr& term) {
  const Scope scope = scope_of(term);
  if (scope.empty() || term.is_variable()) return term;
  const VarId variable = view(term).variable;
  return scope.size() == 1 && variable == scope.front() ? term : Expr::variable(variable);
}

void TableBuilder::require(const Expr& predicate) {
  if (predicate.op == Op::kAnd) {
    for (const Expr& part : predicate.operands) require(part);
    return;
  }
  if (try_as_definition(predicate)) return;
  if (!is_small(predicate)) {
    if (predicate.op == Op::kOr) return require_any(predicate.operands);
    if (is_compound_comparison(predicate)) return require(spelled_out_within_limits(*this, predicate));
    if (try_as_sum(predicate)) return;
  }
  const Expr small = shallow(predicate);
  const Scope scope = scope_of(small);
  if (scope.empty()) {
    if (evaluate(small, {}) != 1) throw Refuted();
    return;
  }
  const Tabulated& table = tabulate(small, scope, Mode::kPredicate);
  if (table.supports || table.tuples->size() > 0) add({scope, table.tuples, table.supports});
}

/// A starred row for each way in which one option is true.
void TableBuilder::require_any(const Terms& options) {
  if (options.size() > params.disjunction_max_columns) {
    Terms groups;
    for (size_t first = 0; first < options.size(); first += params.disjunction_max_columns) {
      const std::span<const Expr> group =
          std::span(options).subspan(first, std::min(params.disjunction_max_columns, options.size() - first));
      groups.push_back(Expr::call(Op::kOr, {group.begin(), group.end()}));
    }
    return require_any(groups);
  }
  Scope scope;
  std::vector<Value> cells;
  for (const Expr& option : options) {
    const View truth = view(option);
    for (size_t index = 0; index < truth.outputs.size(); ++index) {
      if (truth.outputs[index] != 1) continue;
      cells.resize(cells.size() + options.size(), kAny<Value>);
      cells[cells.size() - options.size() + scope.size()] = (*truth.inputs)[index];
    }
    scope.push_back(truth.variable);
  }
  add({scope, std::make_shared<const Tuples>(Tuples::of(scope.size(), cells))});
}

/// `eq(y, f(x...))` needs a row per input of f, not per combination with y.
bool TableBuilder::try_as_definition(const Expr& equality) {
  if (equality.op != Op::kEq || equality.operands.size() != 2) return false;
  const size_t side = equality.operands[0].is_variable() ? 0 : 1;
  const Expr& result = equality.operands[side];
  const Expr& function = equality.operands[1 - side];
  // An auxiliary variable may be undefined, and then equals nothing.
  if (!result.is_variable() || instance_.variables[result.id()].auxiliary) return false;
  if (std::ranges::count(scope_of(function), result.id()) > 0) return false;
  if (!is_small(function) && try_as_sum(equality)) return true;
  const Expr small = shallow(function);
  Scope scope = scope_of(small);
  const Tabulated& table = tabulate(small, scope, Mode::kFunction);
  scope.push_back(result.id());
  add({scope, table.tuples});
  return true;
}

bool TableBuilder::try_as_sum(const Expr& comparison) {
  if (!is_comparison(comparison.op) || is_compound_comparison(comparison)) return false;
  const Expr& right = comparison.operands[1];
  Terms summands;
  append_summands(comparison.operands[0], false, summands);
  if (!right.is_set()) append_summands(right, true, summands);
  if (std::ranges::count_if(summands, [](const Expr& summand) { return !scope_of(summand).empty(); }) <= 3)
    return false;
  require_sum(std::move(summands), {comparison.op, right.is_set() ? right : constant(0)});
  return true;
}

}  // namespace becc::lowering
