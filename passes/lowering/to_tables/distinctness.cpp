#include <algorithm>

#include "passes/lowering/to_tables/globals.hpp"

namespace becc::lowering {
namespace {

void require_pairwise_different(TableBuilder& builder, const Scope& variables, const ValueSet& counted) {
  std::map<std::pair<ValueList, ValueList>, std::shared_ptr<const Tuples>> conflicts;
  for (size_t second = 0; second < variables.size(); ++second) {
    for (size_t first = 0; first < second; ++first) {
      const VarId a = variables[first];
      const VarId b = variables[second];
      auto& tuples = conflicts[{builder.values(a), builder.values(b)}];
      if (!tuples) {
        std::vector<Value> cells;
        for (const Value value :
             builder.value_set(a).intersect(builder.value_set(b)).intersect(counted).values()) {
          cells.insert(cells.end(), 2, value);
        }
        tuples = std::make_shared<const Tuples>(Tuples::of(2, cells));
      }
      if (tuples->size() > 0) builder.add({{a, b}, tuples, false});
    }
  }
}

/// Some item takes the value. As one starred table this needs no variable per item and value.
void require_taken(TableBuilder& builder, const Scope& variables, const Indices& takers, Value value) {
  Scope scope;
  std::vector<Value> cells(takers.size() * takers.size(), kAny<Value>);
  for (const Index taker : takers) {
    cells[scope.size() * (takers.size() + 1)] = value;
    scope.push_back(variables[taker]);
  }
  builder.add({scope, std::make_shared<const Tuples>(Tuples::of(scope.size(), cells))});
}

}  // namespace

std::map<Value, Indices> takers_by_value(Lowerer& lowerer, const Terms& list) {
  double pairs = 0;
  std::vector<ValueSet> domains;
  for (const Expr& item : list)
    pairs += static_cast<double>(domains.emplace_back(lowerer.possible_values(item)).size());
  lowerer.expect(pairs, 0);
  std::map<Value, Indices> takers;
  for (Index index = 0; index < list.size(); ++index) {
    for (const Value value : domains[index].values()) takers[value].push_back(index);
  }
  takers.erase(kUndefined);
  return takers;
}

/// A clique of inequalities or, where that has many more edges, a count per value. In a permutation each
/// value must also be taken, which the clique alone does not see.
void lower(TableBuilder& builder, const AllDifferent& form) {
  const ValueSet counted = form.except.complement().intersect(ValueSet::range(kUndefined + 1, kMaxValue));
  Scope variables;
  std::vector<Interval> intervals;
  double item_values = 0;
  for (const Expr& item : form.list) {
    const ValueSet& own = builder.value_set(variables.emplace_back(builder.variable_for(item)));
    intervals.insert(intervals.end(), own.intervals().begin(), own.intervals().end());
    item_values += static_cast<double>(own.size());
  }
  const uint64_t values = ValueSet(std::move(intervals)).intersect(counted).size();
  if (form.except.empty() && values < variables.size()) throw Refuted();
  const bool is_permutation = form.except.empty() && values == variables.size();

  if (variables.size() > kOneWord && pairs_among(variables.size()) > 2 * item_values) {
    for (const auto& [value, takers] : takers_by_value(builder, form.list)) {
      if (!counted.contains(value)) continue;
      builder.require_sum(compare_each(Op::kEq, items_at(form.list, takers), constant(value)),
                          {is_permutation ? Op::kEq : Op::kLe, constant(1)});
    }
    return;
  }
  builder.expect(pairs_among(variables.size()), 0);
  require_pairwise_different(builder, variables, counted);
  if (!is_permutation || variables.size() > kOneWord) return;
  for (const auto& [value, takers] : takers_by_value(builder, form.list))
    require_taken(builder, variables, takers, value);
}

void lower(Lowerer& lowerer, const DistinctLists& form) {
  lowerer.expect(pairs_among(form.lists.size()) * static_cast<double>(form.lists.front().size()), 0);
  for (size_t second = 0; second < form.lists.size(); ++second) {
    for (size_t first = 0; first < second; ++first) {
      Terms options = differences(form.lists[first], form.lists[second]);
      for (const Terms& tuple : form.except)
        options.push_back(call(Op::kNot, Expr::call(Op::kOr, differences(form.lists[first], tuple))));
      lowerer.require(Expr::call(Op::kOr, std::move(options)));
    }
  }
}

void lower(Lowerer& lowerer, const AllEqual& form) {
  if (!form.except.empty()) lowerer.expect(pairs_among(form.list.size()), 0);
  for (size_t second = 1; second < form.list.size(); ++second) {
    const Expr& b = form.list[second];
    if (form.except.empty()) lowerer.require(call(Op::kEq, form.list[second - 1], b));
    for (size_t first = 0; first < second && !form.except.empty(); ++first) {
      const Expr& a = form.list[first];
      lowerer.require(call(Op::kOr, call(Op::kEq, a, b), is_in(a, form.except), is_in(b, form.except)));
    }
  }
}

}  // namespace becc::lowering
