#include <algorithm>

#include "passes/lowering/to_tables/globals.hpp"

namespace becc::lowering {
namespace {

/// The values that a term can take.
ValueSet values_of(TableBuilder& builder, const Expr& term) {
  return ValueSet::of(builder.view(term).outputs).intersect(ValueSet::range(kUndefined + 1, kMaxValue));
}

bool is_always_true(TableBuilder& builder, const Expr& predicate) {
  return values_of(builder, predicate) == ValueSet::range(1, 1);
}

bool holds_if_empty(const Lowerer& lowerer, const Condition& condition) {
  const Expr& limit = condition.operand;
  if (limit.is_variable())
    return compare(condition.op, 0, lowerer.value_set(limit.id()).min()) &&
           (condition.op == Op::kLe || condition.op == Op::kLt);
  return limit.constant_members() && evaluate(condition.on(constant(0)), {}) == 1;
}

}  // namespace

Expr are_apart(const NoOverlap& form, size_t first, size_t second) {
  Terms options;
  for (const auto& [a, b] : {std::pair(first, second), std::pair(second, first)}) {
    for (size_t axis = 0; axis < form.origins[a].size(); ++axis) {
      const Expr& length = form.lengths[a][axis];
      options.push_back(call(Op::kLe, call(Op::kAdd, form.origins[a][axis], length), form.origins[b][axis]));
      if (form.zero_ignored && (!length.is_constant() || length.value == 0))
        options.push_back(call(Op::kEq, length, constant(0)));
    }
  }
  return Expr::call(Op::kOr, std::move(options));
}

void lower(TableBuilder& builder, const NoOverlap& form) {
  double mean_origins = 0;
  for (const Terms& origin : form.origins)
    mean_origins += builder.combinations(origin.front()) / static_cast<double>(form.origins.size());
  // Boxes of equal lengths share their tables, so this errs on the low side.
  builder.expect(pairs_among(form.origins.size()),
                 static_cast<double>(form.origins.size()) * mean_origins * mean_origins);
  for (size_t second = 0; second < form.origins.size(); ++second) {
    for (size_t first = 0; first < second; ++first) builder.require(are_apart(form, first, second));
  }
}

/// A sum for each time at which the load can change for the worse.
void lower(TableBuilder& builder, const Cumulative& form) {
  const size_t tasks = form.origins.size();
  const auto is_not_negative = [&](const Expr& height) {
    return is_always_true(builder, call(Op::kGe, height, constant(0)));
  };
  const bool ends_only_help = (form.condition.op == Op::kLe || form.condition.op == Op::kLt) &&
                              std::ranges::all_of(form.heights, is_not_negative);
  Terms ends;
  std::vector<Interval> windows;
  std::vector<Interval> changes;
  for (size_t task = 0; task < tasks; ++task) {
    const ValueSet start = values_of(builder, form.origins[task]);
    const ValueSet end =
        values_of(builder, ends.emplace_back(call(Op::kAdd, form.origins[task], form.lengths[task])));
    if (start.empty() || end.empty()) throw Refuted();
    windows.push_back({start.min(), end.max()});
    changes.insert(changes.end(), start.intervals().begin(), start.intervals().end());
    if (!ends_only_help) changes.insert(changes.end(), end.intervals().begin(), end.intervals().end());
  }
  const ValueSet times(std::move(changes));
  const auto count = static_cast<double>(times.size());
  builder.expect(2 * count * static_cast<double>(tasks), count * count * static_cast<double>(tasks) / 4);

  builder.require(form.condition.on(constant(0)));
  for (const Value time : times.values()) {
    Terms loads;
    for (size_t task = 0; task < tasks; ++task) {
      if (time < windows[task].low || time >= windows[task].high) continue;
      const Expr runs = call(Op::kAnd, call(Op::kLe, form.origins[task], constant(time)),
                             call(Op::kGt, ends[task], constant(time)));
      loads.push_back(call(Op::kMul, runs, form.heights[task]));
    }
    builder.require_sum(std::move(loads), form.condition);
  }
}

void lower(Lowerer& lowerer, const BinPacking& form) {
  if (form.per_bin)
    lowerer.require(Expr::call(
        Op::kAnd,
        compare_each(Op::kIn, form.list, Expr::set(ValueSet::range(0, std::ssize(form.conditions) - 1)))));
  std::map<Value, Indices> bins = takers_by_value(lowerer, form.list);
  if (form.per_bin) {
    std::erase_if(bins,
                  [&](const auto& bin) { return bin.first < 0 || bin.first >= std::ssize(form.conditions); });
    for (Value bin = 0; bin < std::ssize(form.conditions); ++bin) bins.try_emplace(bin);
  }
  for (const auto& [bin, items] : bins) {
    const Condition& condition = form.conditions[form.per_bin ? static_cast<size_t>(bin) : 0];
    const Terms packed = compare_each(Op::kEq, items_at(form.list, items), constant(bin));
    Terms loads;
    for (size_t index = 0; index < items.size(); ++index)
      loads.push_back(call(Op::kMul, packed[index], form.sizes[items[index]]));
    if (form.per_bin || holds_if_empty(lowerer, condition)) {
      lowerer.require_sum(std::move(loads), condition);
    } else {
      lowerer.require(
          call(Op::kImp, Expr::call(Op::kOr, packed), condition.on(Expr::call(Op::kAdd, std::move(loads)))));
    }
  }
}

}  // namespace becc::lowering
