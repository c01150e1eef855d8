#include <algorithm>

#include "passes/lowering/to_tables/globals.hpp"
#include "runtime/parameters/parameters.hpp"

namespace becc::lowering {
namespace {

Expr flat_index(TableBuilder& builder, const Lookup& form) {
  for (size_t dimension = 0; dimension < form.indices.size(); ++dimension) {
    builder.require(is_index(form.indices[dimension], static_cast<size_t>(form.extents[dimension])));
  }
  if (form.indices.size() == 1) return form.indices[0];
  return call(Op::kAdd, call(Op::kMul, form.indices[0], constant(form.extents[1])), form.indices[1]);
}

/// `result` is the item at `index`: a row for each position and value, starred in the other items' columns.
void require_chosen(TableBuilder& builder, const Terms& list, const Indices& positions, VarId index,
                    VarId result) {
  Scope scope{index, result};
  const auto variables = std::ranges::count_if(positions, [&](Index at) { return !list[at].is_constant(); });
  const size_t arity = scope.size() + static_cast<size_t>(variables);
  std::vector<Value> cells;
  for (const Index at : positions) {
    if (!list[at].is_constant()) scope.push_back(builder.variable_for(list[at]));
    const std::vector<Value> values =
        list[at].is_constant() ? std::vector{list[at].value} : *builder.values(scope.back());
    for (const Value value : values) {
      const size_t row = cells.size();
      cells.resize(row + arity, kAny<Value>);
      cells[row] = at;
      cells[row + 1] = value;
      if (!list[at].is_constant()) cells[row + scope.size() - 1] = value;
    }
  }
  builder.add({scope, std::make_shared<const Tuples>(Tuples::of(arity, cells))});
}

/// Where `active` is 1, `after` is `before` + 1.
std::shared_ptr<const Tuples> guarded_successor_tuples(Value size) {
  std::vector<Value> cells{0, kAny<Value>, kAny<Value>};
  for (Value rank = 1; rank < size; ++rank) cells.insert(cells.end(), {1, rank - 1, rank});
  return std::make_shared<const Tuples>(Tuples::of(3, cells));
}

}  // namespace

void lower(TableBuilder& builder, const TableOfTerms& form) {
  Scope scope;
  for (const Expr& item : form.list) scope.push_back(builder.variable_for(item));
  builder.add({scope, form.tuples, form.supports});
}

void lower(Lowerer& lowerer, const Extremum& form) {
  lowerer.require(form.condition.on(Expr::call(form.op, form.list)));
}

void lower(TableBuilder& builder, const Lookup& form) {
  if (form.indices.empty())
    return builder.require(
        Expr::call(Op::kOr, compare_each(form.condition.op, form.list, form.condition.operand)));
  const VarId index = builder.variable_for(flat_index(builder, form));
  Indices positions;
  std::vector<Interval> results;
  double rows = 0;
  double item_values = 0;
  for (const Value at :
       builder.value_set(index).intersect(ValueSet::range(0, std::ssize(form.list) - 1)).values()) {
    const Expr& item = form.list[positions.emplace_back(static_cast<Index>(at))];
    const ValueSet own = item.is_constant() ? ValueSet::range(item.value, item.value)
                                            : builder.value_set(builder.variable_for(item));
    results.insert(results.end(), own.intervals().begin(), own.intervals().end());
    rows += static_cast<double>(own.size());
    item_values += item.is_constant() ? 0 : static_cast<double>(own.size());
  }
  if (positions.empty()) throw Refuted();

  // A constant condition needs only a binary table per position. The starred table propagates fully, but its
  // masks grow with the square of its rows.
  const Expr& operand = form.condition.operand;
  if (item_values > 0 && (scope_of(operand).empty() || rows * item_values > params.element_max_mask_bits)) {
    for (const Index at : positions) {
      builder.require(call(Op::kOr, call(Op::kNe, Expr::variable(index), position(at)),
                           form.condition.on(form.list[at])));
    }
    return;
  }
  const bool direct = form.condition.op == Op::kEq && operand.is_variable();
  const VarId result = direct ? operand.id() : builder.add_auxiliary(ValueSet(std::move(results)));
  require_chosen(builder, form.list, positions, index, result);
  if (!direct) builder.require(form.condition.on(Expr::variable(result)));
}

void lower(Lowerer& lowerer, const Place& form) {
  Condition wanted = form.wanted;
  if (!wanted.operand.is_set()) wanted.operand = Expr::variable(lowerer.variable_for(wanted.operand));
  const Expr nowhere =
      constant(checked_add(form.start, form.rank == Rank::kFirst ? std::ssize(form.list) : -1));
  Terms options;
  for (size_t index = 0; index < form.list.size(); ++index) {
    const Expr place = constant(checked_add(form.start, static_cast<Value>(index)));
    options.push_back(form.rank == Rank::kAny
                          ? call(Op::kAnd, wanted.on(form.list[index]), form.where.on(place))
                          : call(Op::kIf, wanted.on(form.list[index]), place, nowhere));
  }
  if (form.rank == Rank::kAny) return lowerer.require(Expr::call(Op::kOr, std::move(options)));
  const Expr chosen = Expr::variable(
      lowerer.variable_for(Expr::call(form.rank == Rank::kFirst ? Op::kMin : Op::kMax, std::move(options))));
  lowerer.require(call(Op::kAnd, call(Op::kNe, chosen, nowhere), form.where.on(chosen)));
}

void lower(Lowerer& lowerer, const Channel& form) {
  const auto pairs = static_cast<double>(form.list.size() * form.inverse.size());
  lowerer.expect(3 * pairs, pairs * static_cast<double>(form.inverse.size()));
  const Op op = form.list.size() == form.inverse.size() ? Op::kIff : Op::kImp;
  for (size_t from = 0; from < form.list.size(); ++from) {
    lowerer.require(is_index(form.list[from], form.inverse.size()));
    for (size_t to = 0; to < form.inverse.size(); ++to) {
      lowerer.require(call(op, call(Op::kEq, form.list[from], position(to)),
                           call(Op::kEq, form.inverse[to], position(from))));
    }
  }
}

void lower(Lowerer& lowerer, const OneHot& form) {
  lowerer.require(is_index(form.position, form.list.size()));
  for (size_t index = 0; index < form.list.size(); ++index) {
    lowerer.require(call(Op::kIff, call(Op::kEq, form.list[index], constant(1)),
                         call(Op::kEq, form.position, position(index))));
  }
}

/// A permutation in which ranks grow along every arc, except the one into the first member. A second circuit
/// would have no place to start again.
void lower(TableBuilder& builder, const Circuit& form) {
  const Terms& next = form.list;
  const size_t size = next.size();
  builder.expect(8 * pairs_among(size), 2 * pairs_among(size) * static_cast<double>(size));
  Terms is_member;
  Terms own_if_member;
  Scope ranks;
  for (size_t node = 0; node < size; ++node) {
    builder.require(is_index(next[node], size));
    is_member.push_back(call(Op::kNe, next[node], position(node)));
    own_if_member.push_back(call(Op::kIf, is_member.back(), position(node), position(size)));
    ranks.push_back(builder.add_auxiliary(ValueSet::range(0, static_cast<Value>(size) - 1)));
  }
  lower(builder, AllDifferent{next, {}});
  builder.require_sum(is_member, form.size);
  const Expr first = Expr::variable(builder.variable_for(Expr::call(Op::kMin, own_if_member)));
  builder.require(is_index(first, size));

  const auto successor = guarded_successor_tuples(static_cast<Value>(size));
  for (size_t to = 0; to < size; ++to) {
    const Expr is_later = Expr::variable(
        builder.variable_for(call(Op::kAnd, is_member[to], call(Op::kNe, first, position(to)))));
    builder.require(call(Op::kIff, is_later, call(Op::kGt, Expr::variable(ranks[to]), constant(0))));
    for (size_t from = 0; from < size; ++from) {
      if (from == to || !builder.value_set(builder.variable_for(next[from])).contains(static_cast<Value>(to)))
        continue;
      const VarId active =
          builder.variable_for(call(Op::kAnd, call(Op::kEq, next[from], position(to)), is_later));
      builder.add({{active, ranks[from], ranks[to]}, successor});
    }
  }
}

}  // namespace becc::lowering
