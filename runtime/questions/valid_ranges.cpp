#include "runtime/questions/valid_ranges.hpp"

#include <algorithm>
#include "runtime/parameters/parameters.hpp"
#include "runtime/questions/solve.hpp"

namespace becc::rt {

ValidRanges::ValidRanges(const Model& model, Portfolio& portfolio, const Translated& assumed)
    : model_(model), portfolio_(portfolio), assumed_(assumed) {
  const Image& image = model.image();
  for (const format::Variable& variable : image.variables) {
    if (image.is_bound(variable.node)) variables_.try_emplace(variable.node);
  }
  const auto may_have_holes = [&](Node node) {
    if (const auto found = variables_.find(node & ~1U); found != variables_.end())
      found->second.convex = false;
  };
  using Kind = format::Primitive::Kind;
  for (const format::Primitive& record : image.primitives) {
    may_have_holes(model.views[record.condition].node);
    if (record.kind == Kind::kLinearLessEqual || record.kind == Kind::kEdgeFinding ||
        record.kind == Kind::kEnergy)
      continue;
    for (const ViewId view : image.operands_of(record)) may_have_holes(model.views[view].node);
  }
  for (size_t number = 0; number < image.clause_count() && !variables_.empty(); ++number) {
    const auto clause = image.clause(number);
    for (const format::LiteralRecord& literal : clause) {
      const auto other = std::ranges::find(clause, other_bound(literal.node), &format::LiteralRecord::node);
      if (!variables_.contains(literal.node) || other == clause.end()) continue;
      if (clause.size() > 2) may_have_holes(literal.node);
      if (clause.size() == 2)
        variables_[literal.node].holes.emplace(as_bound(literal.values), -as_bound(other->values));
    }
  }
  for (const auto [bound, value] : assumed.exclusions) variables_[bound].holes.emplace(value, value);
}

void ValidRanges::Variable::add(ValueRange range) {
  auto next = valid.upper_bound(range.high + 1);
  while (next != valid.begin() && std::prev(next)->second >= range.low - 1) {
    range = {std::min(range.low, std::prev(next)->first), std::max(range.high, std::prev(next)->second)};
    next = valid.erase(std::prev(next));
  }
  valid.emplace_hint(next, range.low, range.high);
}

void ValidRanges::record() {
  const Domains& domains = portfolio_.leader().domains();
  for (auto& [bound, variable] : variables_) variable.add({domains.lower(bound), domains.lower(bound)});
}

Status ValidRanges::query(Node bound, ValueRange range) {
  Decisions decisions = assumed_.decisions;
  decisions.insert(decisions.end(), {at_least(bound, range.low), at_most(bound, range.high)});
  const Status status = solve_alone(portfolio_, decisions);
  if (status != Status::kSatisfiable) return status;
  record();
  const Value span = model_.image().declared_bounds(bound).high - model_.image().declared_bounds(bound).low;
  if (variables_[bound].convex && span > params.slide_min_width) slide(bound);
  return status;
}

/// Frees one variable of the leader's solution.
void ValidRanges::slide(Node bound) {
  Search& search = portfolio_.leader();
  const Domains& domains = search.domains();
  Decisions fixed = assumed_.decisions;
  for (Node node = 0; node < model_.decidable.size(); ++node) {
    if (model_.decidable[node] == 0 || node == bound) continue;
    if (domains.is_bound(node)) {
      fixed.insert(fixed.end(), {at_least(node, domains.lower(node)), at_most(node, domains.lower(node))});
    } else {
      fixed.push_back({node, domains.first_value(node), false});
    }
  }
  if (!search.engine().establish(fixed)) return;
  ValueRange range{domains.lower(bound), domains.upper(bound)};
  // Propagation may stop short on a bounds variable, so only a fixed value is proof.
  fixed.push_back(at_most(bound, range.low));
  const bool low_holds = search.engine().establish(fixed);
  fixed.back() = at_least(bound, range.high);
  if (!low_holds || !search.engine().establish(fixed)) return;
  for (const auto& [low, high] : variables_[bound].holes) {
    if (low >= range.high) break;
    if (low > range.low) variables_[bound].add({range.low, low - 1});
    range.low = std::max(range.low, high + 1);
  }
  variables_[bound].add(range);
}

/// By bisection, each time from the far end first: propagation has often found that already.
bool ValidRanges::find_ends(Node bound, ValueRange possible) {
  const std::map<Value, Value>& valid = variables_[bound].valid;
  for (bool first = true; valid.rbegin()->second < possible.high; first = false) {
    const Value from = possible.high - (first ? 0 : (possible.high - valid.rbegin()->second - 1) / 2);
    const Status status = query(bound, {from, possible.high});
    if (status == Status::kUnknown) return false;
    if (status == Status::kUnsatisfiable) possible.high = from - 1;
  }
  for (bool first = true; valid.begin()->first > possible.low; first = false) {
    const Value to = possible.low + (first ? 0 : (valid.begin()->first - possible.low - 1) / 2);
    const Status status = query(bound, {possible.low, to});
    if (status == Status::kUnknown) return false;
    if (status == Status::kUnsatisfiable) possible.low = to + 1;
  }
  return true;
}

bool ValidRanges::complete(Node bound, ValueRange possible) {
  if (!find_ends(bound, possible)) return false;
  Variable& variable = variables_[bound];
  const ValueRange ends{variable.valid.begin()->first, variable.valid.rbegin()->second};
  size_t queries_left = ends.high - ends.low < kMostListedValues ? SIZE_MAX : params.valid_range_queries;
  // Everything up to `settled`, which is valid, is known.
  for (Value settled = ends.low;
       (settled = std::prev(variable.valid.upper_bound(settled))->second) < ends.high;) {
    if (queries_left-- == 0) {
      variable.exact = false;
      variable.valid = {{ends.low, ends.high}};
      break;
    }
    const Value next_valid = variable.valid.upper_bound(settled)->first;
    const Status status = query(bound, {settled + 1, next_valid - 1});
    if (status == Status::kUnknown) return false;
    if (status == Status::kUnsatisfiable) settled = next_valid;
  }
  return true;
}

std::vector<ValueRange> ValidRanges::ranges_of(Node bound) const {
  std::vector<ValueRange> ranges;
  for (const auto& [low, high] : variables_.at(bound).valid) ranges.push_back({low, high});
  return ranges;
}

}  // namespace becc::rt
