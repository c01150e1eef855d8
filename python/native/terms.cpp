#include "python/native/terms.hpp"

#include <algorithm>

#include "frontend/infix/meaning.hpp"
#include "frontend/instance/empty_lists.hpp"
#include "runtime/parameters/parameters.hpp"

namespace becc::python {
namespace {

void append(Terms& terms, Terms more) {
  if (terms.empty()) return void(terms = std::move(more));
  terms.insert(terms.end(), std::make_move_iterator(more.begin()), std::make_move_iterator(more.end()));
}

/// Takes over the other's guards and size, but not its value.
void absorb(Term& term, Term& other) {
  append(term.guards, std::move(other.guards));
  term.size += other.size;
  term.depth = std::max(term.depth, other.depth + 1);
}

/// The operand's guards matter only where it is the one chosen.
void guard_only_if(Term& operand, const Expr& is_chosen, size_t size) {
  if (operand.guards.empty()) return;
  operand.guards = {call(Op::kImp, is_chosen, joined(Op::kAnd, std::move(operand.guards), 1))};
  operand.size += size;
  operand.depth += 2;
}

template <class... Operands>
std::vector<Term> terms_of(Operands... operands) {
  std::vector<Term> list;
  (list.push_back(std::move(operands)), ...);
  return list;
}

Sum as_sum(const Terms& addends, Condition condition) {
  Sum sum{{}, {}, std::move(condition)};
  for (const Expr& addend : addends) {
    const bool is_negative = addend.op == Op::kNeg;
    const Expr& term = is_negative ? addend.operands[0] : addend;
    const auto factor = std::ranges::find_if(term.operands, &Expr::is_constant);
    const bool is_scaled = term.op == Op::kMul && term.operands.size() == 2 && factor != term.operands.end();
    sum.list.push_back(is_scaled ? term.operands[factor == term.operands.begin() ? 1 : 0] : term);
    sum.coefficients.push_back(constant((is_scaled ? factor->value : 1) * (is_negative ? -1 : 1)));
  }
  return sum;
}

}  // namespace

/// A chain of one associative operator becomes one call. A loop builds it from the left, so that side moves.
Term TermBuilder::combined(Op op, std::vector<Term> operands) const {
  const std::optional<Value> identity = identity_of(op);
  const bool is_associative = identity || op == Op::kMin || op == Op::kMax;
  Term term{Expr::call(op, {})};
  Terms& own = term.value.operands;
  for (Term& operand : operands) {
    const bool is_spliced = is_associative && operand.value.op == op;
    operand.depth -= is_spliced ? 1 : 0;
    absorb(term, operand);
    if (is_spliced) {
      append(own, std::move(operand.value.operands));
    } else if (!identity || operand.value != constant(*identity)) {
      own.push_back(std::move(operand.value));
    }
  }
  if (is_associative && own.size() < 2) {
    term.value = joined(op, std::exchange(own, {}), identity.value_or(0));
  } else if (own.back().is_constant() && std::ranges::all_of(own, &Expr::is_constant)) {
    term.value = constant(evaluate(term.value, {}));
  }
  return term;
}

Term TermBuilder::choice(std::vector<Term> operands) {
  if (!operands[1].guards.empty() || !operands[2].guards.empty()) make_small(operands[0]);
  guard_only_if(operands[1], operands[0].value, operands[0].size);
  guard_only_if(operands[2], call(Op::kNot, operands[0].value), operands[0].size);
  const bool is_symbolic = operands[1].is_symbolic;
  Term term = combined(Op::kIf, std::move(operands));
  term.is_symbolic = is_symbolic;
  return term;
}

void TermBuilder::confine(Term& term, Value low, Value high) {
  const Extent extent = instance_.extent_of(term.value);
  if (low <= extent.low && extent.high <= high) return;
  make_small(term);
  Terms tests;
  if (extent.low < low) tests.push_back(call(Op::kGe, term.value, constant(low)));
  if (extent.high > high) tests.push_back(call(Op::kLe, term.value, constant(high)));
  term.value = call(Op::kIf, joined(Op::kAnd, tests, 1), std::move(term.value), constant(low));
  append(term.guards, std::move(tests));
  term.size *= 5;
  term.depth += 3;
}

/// XCSP3's `div` and `mod` round towards 0, and Python's round down.
Term TermBuilder::quotient(std::string_view name, Term dividend, Term divisor) {
  const Extent divisors = instance_.extent_of(divisor.value);
  const bool may_differ =
      name.starts_with("floor") && (instance_.extent_of(dividend.value).low < 0 || divisors.low < 0);
  if (divisors.contains(0)) {
    make_small(divisor);
    divisor.guards.push_back(call(Op::kNe, divisor.value, constant(0)));
    divisor.value = call(Op::kIf, divisor.guards.back(), divisor.value, constant(1));
    divisor.size *= 3;
    divisor.depth += 2;
  }
  const Op op = name.ends_with("div") ? Op::kDiv : Op::kMod;
  if (!may_differ) return combined(op, terms_of(std::move(dividend), std::move(divisor)));
  make_small(dividend);
  make_small(divisor);
  const Expr by = divisor.value;
  const Expr rest = call(Op::kMod, dividend.value, by);
  const Expr is_off = call(Op::kIf, call(Op::kLt, by, constant(0)), call(Op::kGt, rest, constant(0)),
                           call(Op::kLt, rest, constant(0)));
  Term term = combined(op, terms_of(std::move(dividend), std::move(divisor)));
  term.value =
      call(Op::kAdd, std::move(term.value), call(Op::kMul, op == Op::kDiv ? constant(-1) : by, is_off));
  term.size *= 5;
  term.depth += 5;
  return term;
}

/// The operands are the rank, the extents, the indices and the items.
Term TermBuilder::element(std::vector<Term> operands) {
  const auto rank = static_cast<size_t>(operands[0].value.value);
  const std::span<Term> items = std::span(operands).subspan(1 + 2 * rank);
  if (items.empty()) return {.value = constant(0), .guards = {constant(0)}};
  Term term{.is_symbolic = items.front().is_symbolic};
  Lookup lookup;
  Expr position = constant(0);
  for (size_t axis = 0; axis < rank; ++axis) {
    Term& index = operands[1 + rank + axis];
    lookup.extents.push_back(operands[1 + axis].value.value);
    confine(index, 0, lookup.extents.back() - 1);
    make_small(index);
    position =
        call(Op::kAdd, call(Op::kMul, std::move(position), constant(lookup.extents.back())), index.value);
    lookup.indices.push_back(std::move(index.value));
    absorb(term, index);
  }
  const size_t position_size = term.size;
  std::vector<Interval> values;
  for (Term& item : items) {
    const ValueSet own = instance_.values_of(item.value);
    values.insert(values.end(), own.intervals().begin(), own.intervals().end());
    if (!item.guards.empty()) {
      guard_only_if(item, call(Op::kEq, position, becc::position(lookup.list.size())), position_size);
      absorb(term, item);
    }
    lookup.list.push_back(std::move(item.value));
  }
  term.value = auxiliary(ValueSet(std::move(values)), term.is_symbolic);
  lookup.condition = {Op::kEq, term.value};
  post(std::move(lookup));
  return term.guards.empty() ? Term{std::move(term.value), term.is_symbolic} : std::move(term);
}

/// Where the first operand stands among the others, which are different constants.
Term TermBuilder::index(std::vector<Term> operands) {
  Term& wanted = operands.front();
  Terms labels;
  for (Term& label : std::span(operands).subspan(1)) labels.push_back(std::move(label.value));
  if (labels.empty()) return {.value = constant(0), .guards = {constant(0)}};
  const ValueSet known = Expr::call(Op::kSet, labels).constant_members().value_or(ValueSet());
  if (const ValueSet own = instance_.values_of(wanted.value); own.intersect(known) != own) {
    make_small(wanted);
    wanted.guards.push_back(is_in(wanted.value, known));
    wanted.value = call(Op::kIf, wanted.guards.back(), wanted.value, labels.front());
    wanted.size += labels.size();
  }
  const Value count = std::ssize(labels);
  Term term{auxiliary(ValueSet::range(0, count - 1), false)};
  if (!wanted.guards.empty()) absorb(term, wanted);
  const Expr sought = named(std::move(wanted.value), wanted.is_symbolic);
  post(Lookup{std::move(labels), {term.value}, {count}, {Op::kEq, sought}});
  return term;
}

Term TermBuilder::distinct_count(std::vector<Term> items) {
  Term term{auxiliary(ValueSet::range(items.empty() ? 0 : 1, std::ssize(items)), false)};
  NValues form{{}, {}, {Op::kEq, term.value}};
  for (Term& item : items) {
    if (!item.guards.empty()) absorb(term, item);
    form.list.push_back(std::move(item.value));
  }
  post(std::move(form));
  return term;
}

Term TermBuilder::apply(std::string_view name, std::vector<Term> operands, bool is_boolean) {
  if (name == "sub") operands[1] = combined(Op::kNeg, terms_of(std::move(operands[1])));
  if (name == "pow") confine(operands[1], 0, kMaxValue);
  if (name == "in") {
    std::vector<Value> members;
    for (const Term& member : std::span(operands).subspan(1)) members.push_back(member.value.value);
    operands.resize(1);
    operands.push_back({.value = Expr::set(ValueSet::of(members)), .size = members.size()});
  }
  Term term = name == "constant"   ? std::move(operands[0])
              : name == "element"  ? element(std::move(operands))
              : name == "index"    ? index(std::move(operands))
              : name == "n_values" ? distinct_count(std::move(operands))
              : name == "if"       ? choice(std::move(operands))
              : name.ends_with("div") || name.ends_with("mod")
                  ? quotient(name, std::move(operands[0]), std::move(operands[1]))
                  : combined(name == "sub" ? Op::kAdd : find_operator(name)->op, std::move(operands));
  if (is_boolean && !term.guards.empty()) {
    term.guards.push_back(std::move(term.value));
    term.value = Expr::call(Op::kAnd, std::exchange(term.guards, {}));
    ++term.depth;
  }
  if (term.depth > params.term_max_depth) name_parts(term);
  return term;
}

Expr TermBuilder::auxiliary(ValueSet values, bool is_symbolic) {
  const VarId variable = instance_.add_auxiliary(std::move(values), line_);
  instance_.variables[variable].symbolic = is_symbolic;
  return Expr::variable(variable);
}

Expr TermBuilder::named(Expr value, bool is_symbolic) {
  if (value.operands.empty()) return value;
  Expr variable = auxiliary(instance_.values_of(value), is_symbolic);
  post_truth(call(Op::kEq, std::move(value), variable));
  return variable;
}

void TermBuilder::make_small(Term& term) {
  if (term.size > params.term_max_copied) name_parts(term);
}

void TermBuilder::name_parts(Term& term) {
  Terms guards;
  if (!term.guards.empty()) guards.push_back(named(joined(Op::kAnd, std::move(term.guards), 1), false));
  term = {named(std::move(term.value), term.is_symbolic), term.is_symbolic, std::move(guards)};
}

Expr TermBuilder::defined(Term term) {
  for (const Expr& guard : term.guards) post_truth(guard);
  return std::move(term.value);
}

void TermBuilder::post(Constraint::Form form) {
  instance_.constraints.push_back({without_empty_lists(std::move(form)), line_});
}

/// The passes do more with a sum or a maximum that has its own form.
void TermBuilder::post_truth(const Expr& truth) {
  if (truth.op == Op::kAnd) {
    for (const Expr& part : truth.operands) post_truth(part);
    return;
  }
  for (size_t side = 0; side < 2 && truth.op >= Op::kLt && truth.op <= Op::kNe; ++side) {
    const Expr& subject = truth.operands[side];
    const bool is_a_sum = subject.op == Op::kAdd && subject.operands.size() > 2;
    if (!is_a_sum && subject.op != Op::kMin && subject.op != Op::kMax) continue;
    const Condition condition{side == 0 ? truth.op : mirrored(truth.op), truth.operands[1 - side]};
    return is_a_sum ? post(as_sum(subject.operands, condition))
                    : post(Extremum{subject.op, subject.operands, condition});
  }
  if (truth != constant(1)) infix::add_formula(truth, line_, instance_);
}

}  // namespace becc::python
