#include "tests/support/primitive_definitions.hpp"

#include <algorithm>
#include <numeric>
#include <set>

namespace becc::test {
namespace {

using Values = std::span<const int64_t>;

bool all_differ(Values values, Values excepted_intervals) {
  return std::ranges::all_of(values, [&](int64_t value) {
    for (size_t low = 0; low < excepted_intervals.size(); low += 2) {
      if (excepted_intervals[low] <= value && value <= excepted_intervals[low + 1]) return true;
    }
    return std::ranges::count(values, value) == 1;
  });
}

bool leads_back(Values there, Values back) {
  for (size_t item = 0; item < there.size(); ++item) {
    if (static_cast<size_t>(back[static_cast<size_t>(there[item])]) != item) return false;
  }
  return true;
}

bool has_one_circuit_at_most(Values successors) {
  if (!all_differ(successors, {})) return false;
  const auto next = [&](size_t item) { return static_cast<size_t>(successors[item]); };
  std::vector<size_t> moved;
  for (size_t item = 0; item < successors.size(); ++item) {
    if (next(item) != item) moved.push_back(item);
  }
  if (moved.empty()) return true;
  size_t length = 1;
  for (size_t item = next(moved[0]); item != moved[0]; item = next(item)) ++length;
  return length == moved.size();
}

/// Each task is a start, a length and, if `stride` is 3, a height.
bool fit_under(int64_t capacity, Values tasks, size_t stride) {
  for (size_t task = 0; task < tasks.size(); task += stride) {
    int64_t load = 0;
    for (size_t other = 0; other < tasks.size(); other += stride) {
      if (tasks[other] <= tasks[task] && tasks[task] < tasks[other] + tasks[other + 1])
        load += stride == 3 ? tasks[other + 2] : 1;
    }
    if (load > capacity) return false;
  }
  return capacity >= 0;
}

int64_t total_cost(Values items, Values parameters) {
  int64_t total = parameters[1];
  for (const int64_t* next = parameters.data() + 2; next != parameters.data() + parameters.size();
       next += 4 + next[2] * next[3])
    total += next[4 + items.data()[next[0]] * next[3] + items.data()[next[1]]];
  return total;
}

bool lists_differ(Values items, size_t length) {
  std::set<std::vector<int64_t>> lists;
  for (Values rest = items; !rest.empty(); rest = rest.subspan(length))
    lists.emplace(rest.data(), rest.data() + length);
  return lists.size() * length == items.size();
}

}  // namespace

int64_t value_of_operand(const rt::Image& image, uint32_t operand, const NodeValues& nodes) {
  const auto [kind, node, argument] = image.views[operand / 2];
  const int64_t sign = operand % 2 == 0 ? 1 : -1;
  if (kind == format::View::Kind::kBounds) return sign * (nodes[node] + argument);
  if (kind == format::View::Kind::kTest) return nodes[node] == argument ? sign : 0;
  return sign * image.values[static_cast<size_t>(argument + nodes[node])];
}

bool holds(format::Primitive::Kind kind, Values operands, Values parameters) {
  using enum format::Primitive::Kind;
  const auto total = [&] {
    return std::inner_product(operands.begin(), operands.end(), parameters.begin(), int64_t{0});
  };
  const Values first_half = operands.first(operands.size() / 2);
  const Values second_half = operands.subspan(operands.size() / 2);
  switch (kind) {
    case kLinearLessEqual: return total() <= parameters.back();
    case kLinearNotEqual: return total() != parameters.back();
    case kEqual: return operands[0] == operands[1];
    case kMaximum: return operands[0] == std::ranges::max(operands.subspan(1));
    case kProduct: return operands[0] == operands[1] * operands[2];
    case kElementBounds:
    case kElementValues: return operands[1] == operands[2 + static_cast<size_t>(operands[0])];
    case kAllDifferent: return all_differ(operands, parameters);
    case kAllDifferentBounds:
    case kMatching: return all_differ(operands, {});
    case kInverse: return leads_back(first_half, second_half) && leads_back(second_half, first_half);
    case kCircuit:
    case kReachability: return has_one_circuit_at_most(operands);
    case kLex:
      return std::ranges::lexicographical_compare(first_half, second_half) ||
             (parameters[0] == 0 && std::ranges::equal(first_half, second_half));
    case kTimetable:
    case kEnergy: return fit_under(operands[0], operands.subspan(1), 3);
    case kEdgeFinding: return fit_under(1, operands, 2);
    case kCostNetwork: return total_cost(operands.subspan(1), parameters) <= parameters[0] * operands[0];
    case kDistinctLists: return lists_differ(operands, static_cast<size_t>(parameters[0]));
  }
  return false;
}

bool holds(const rt::Image& image, const format::Primitive& primitive, const NodeValues& nodes) {
  if (value_of_operand(image, primitive.condition, nodes) < primitive.condition_bound) return true;
  std::vector<int64_t> operands;
  for (const uint32_t operand : image.operands_of(primitive))
    operands.push_back(value_of_operand(image, operand, nodes));
  return holds(primitive.kind, operands, image.parameters_of(primitive));
}

}  // namespace becc::test
