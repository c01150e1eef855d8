#include "runtime/checks/definitions.hpp"

#include <algorithm>
#include <vector>

#include "runtime/file/cost_functions.hpp"

namespace becc::rt {
namespace {

using format::Interval;
using Intervals = std::span<const Interval>;
using Numbers = std::span<const int64_t>;

bool is_single(Interval values) { return values.low == values.high; }

bool meets(Interval values, Int128 low, Int128 high) { return values.low <= high && low <= values.high; }

Int128 least_sum(Intervals terms, Numbers coefficients) {
  Int128 sum = 0;
  for (size_t term = 0; term < terms.size(); ++term) sum += Int128{coefficients[term]} * terms[term].low;
  return sum;
}

bool may_be_maximum(Interval result, Intervals items) {
  return meets(result, std::ranges::max(items, {}, &Interval::low).low,
               std::ranges::max(items, {}, &Interval::high).high);
}

bool may_be_element(Interval index, Interval result, Intervals items) {
  return std::any_of(items.begin() + index.low, items.begin() + index.high + 1,
                     [&](Interval item) { return meets(result, item.low, item.high); });
}

/// `excepted` has the low and the high end of each interval.
bool may_all_differ(Intervals items, Numbers excepted) {
  std::vector<int64_t> taken;
  for (const Interval item : items) {
    bool counts = is_single(item);
    for (size_t low = 0; low < excepted.size(); low += 2)
      counts &= !meets(item, excepted[low], excepted[low + 1]);
    if (counts) taken.push_back(item.low);
  }
  std::ranges::sort(taken);
  return std::ranges::adjacent_find(taken) == taken.end();
}

bool may_lead_back(Intervals there, Intervals back) {
  for (size_t item = 0; item < there.size(); ++item) {
    if (is_single(there[item]) && !meets(back[static_cast<size_t>(there[item].low)], item, item))
      return false;
  }
  return may_all_differ(there, {});
}

/// No cycle of fixed arcs may leave out an item that cannot be its own successor.
bool may_be_one_circuit(Intervals successors) {
  if (!may_all_differ(successors, {})) return false;
  size_t members = 0;
  for (size_t item = 0; item < successors.size(); ++item)
    members += meets(successors[item], item, item) ? 0 : 1;
  for (size_t start = 0; start < successors.size(); ++start) {
    size_t item = start;
    for (size_t length = 1; length < members && is_single(successors[item]); ++length) {
      item = static_cast<size_t>(successors[item].low);
      if (item == start && length > 1) return false;
      if (item == start) break;
    }
  }
  return true;
}

bool may_be_ordered(Intervals first, Intervals second, bool strict) {
  for (size_t place = 0; place < first.size(); ++place) {
    if (first[place].low != second[place].high) return first[place].low < second[place].high;
  }
  return !strict;
}

/// Each task is a start, a length and, if `stride` is 3, a height. The load peaks where some task starts.
bool may_fit_under(int64_t capacity, Intervals tasks, size_t stride) {
  for (size_t task = 0; task < tasks.size(); task += stride) {
    const int64_t time = tasks[task].high;
    int64_t load = 0;
    for (size_t other = 0; other < tasks.size(); other += stride) {
      if (tasks[other].high <= time && time < tasks[other].low + tasks[other + 1].low)
        load += stride == 3 ? tasks[other + 2].low : 1;
    }
    if (load > capacity) return false;
  }
  return capacity >= 0;
}

bool may_cost_at_most(Interval limit, Intervals items, Numbers parameters) {
  Int128 total = parameters[1];
  for_each_cost_function(parameters, [&](const CostFunction& function) {
    int64_t least = INT64_MAX;
    for (int64_t row = items[function.first].low; row <= items[function.first].high; ++row) {
      for (int64_t column = items[function.second].low; column <= items[function.second].high; ++column)
        least = std::min(least, function.at(row, column));
    }
    total += least;
  });
  return total <= Int128{parameters[0]} * limit.high;
}

bool may_lists_differ(Intervals items, size_t length) {
  const auto are_equal = [](Interval a, Interval b) {
    return is_single(a) && is_single(b) && a.low == b.low;
  };
  for (size_t second = 0; second < items.size(); second += length) {
    for (size_t first = 0; first < second; first += length) {
      if (std::ranges::equal(items.subspan(first, length), items.subspan(second, length), are_equal))
        return false;
    }
  }
  return true;
}

}  // namespace

bool may_hold(format::Primitive::Kind kind, Intervals operands, Numbers parameters) {
  using enum format::Primitive::Kind;
  const Intervals first_half = operands.first(operands.size() / 2);
  const Intervals second_half = operands.subspan(operands.size() / 2);
  switch (kind) {
    case kLinearLessEqual: return least_sum(operands, parameters) <= parameters.back();
    case kLinearNotEqual:
      return !std::ranges::all_of(operands, is_single) ||
             least_sum(operands, parameters) != parameters.back();
    case kEqual: return meets(operands[0], operands[1].low, operands[1].high);
    case kMaximum: return may_be_maximum(operands[0], operands.subspan(1));
    case kProduct:
      return meets(operands[0], Int128{operands[1].low} * operands[2].low,
                   Int128{operands[1].high} * operands[2].high);
    case kElementBounds:
    case kElementValues: return may_be_element(operands[0], operands[1], operands.subspan(2));
    case kAllDifferent: return may_all_differ(operands, parameters);
    case kAllDifferentBounds:
    case kMatching: return may_all_differ(operands, {});
    case kInverse: return may_lead_back(first_half, second_half) && may_lead_back(second_half, first_half);
    case kCircuit:
    case kReachability: return may_be_one_circuit(operands);
    case kLex: return may_be_ordered(first_half, second_half, parameters[0] != 0);
    case kTimetable:
    case kEnergy: return may_fit_under(operands[0].high, operands.subspan(1), 3);
    case kEdgeFinding: return may_fit_under(1, operands, 2);
    case kCostNetwork: return may_cost_at_most(operands[0], operands.subspan(1), parameters);
    case kDistinctLists: return may_lists_differ(operands, static_cast<size_t>(parameters[0]));
  }
  return false;
}

}  // namespace becc::rt
