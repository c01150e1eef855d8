// What each kind of primitive may take for granted.
#include <algorithm>

#include "runtime/file/cost_functions.hpp"
#include "runtime/file/views.hpp"

namespace becc::rt {
namespace {

using Kind = format::Primitive::Kind;
using Operands = std::span<const ViewId>;

class Checker {
 public:
  Checker(const Image& image, const Views& views, const format::Primitive& record)
      : views_(views),
        record_(record),
        operands_(image.operands_of(record)),
        parameters_(image.parameters_of(record)) {}

  [[nodiscard]] bool is_sound() const {
    const size_t size = operands_.size();
    const bool may_have_condition = record_.kind <= Kind::kEqual;
    if (!may_have_condition && (record_.condition != kZero || record_.condition_bound != 0)) return false;
    switch (record_.kind) {
      case Kind::kLinearLessEqual:
      case Kind::kLinearNotEqual: return parameters_.size() == size + 1 && sum_fits();
      case Kind::kEqual: return size == 2 && are_mapped(operands_);
      case Kind::kMaximum: return size >= 2;
      case Kind::kProduct: return size == 3 && lie_within(operands_, 0, format::kMaxMagnitude);
      case Kind::kElementBounds: return size >= 3 && are_positions(operands_.first(1), size - 2);
      case Kind::kElementValues:
        return size >= 3 && are_positions(operands_.first(1), size - 2) && are_mapped(operands_);
      case Kind::kAllDifferent: return are_mapped(operands_) && parameters_.size() % 2 == 0;
      case Kind::kMatching: return are_mapped(operands_);
      case Kind::kInverse: return size % 2 == 0 && are_positions(operands_, size / 2);
      case Kind::kCircuit:
      case Kind::kReachability: return are_positions(operands_, size);
      case Kind::kLex: return size % 2 == 0 && parameters_.size() == 1;
      case Kind::kTimetable:
      case Kind::kEnergy: return size % 3 == 1 && tasks_fit(operands_.subspan(1), 3);
      case Kind::kEdgeFinding: return size % 2 == 0 && tasks_fit(operands_, 2);
      case Kind::kAllDifferentBounds: return true;
      case Kind::kCostNetwork:
        return size >= 1 && are_injective(operands_.subspan(1)) && cost_functions_fit();
      case Kind::kDistinctLists:
        return parameters_.size() == 1 && parameters_[0] > 0 && std::ssize(operands_) % parameters_[0] == 0 &&
               are_injective(operands_);
    }
    return false;
  }

 private:
  [[nodiscard]] bool are_mapped(Operands operands) const {
    return std::ranges::all_of(operands, [&](ViewId view) { return views_[view].map != nullptr; });
  }
  [[nodiscard]] bool lie_within(Operands operands, int64_t low, int64_t high) const {
    return std::ranges::all_of(
        operands, [&](ViewId each) { return views_[each].min >= low && views_.max(each) <= high; });
  }
  [[nodiscard]] bool are_positions(Operands operands, size_t count) const {
    return are_mapped(operands) && lie_within(operands, 0, static_cast<int64_t>(count) - 1);
  }

  /// No two values of a node may give the same.
  [[nodiscard]] bool are_injective(Operands operands) const {
    return are_mapped(operands) && std::ranges::all_of(operands, [&](ViewId view) {
             const std::vector<int64_t>& sorted = views_[view].map->sorted;
             return std::ranges::adjacent_find(sorted) == sorted.end();
           });
  }

  /// Each partial sum, and each term's width, must fit 64 bits.
  [[nodiscard]] bool sum_fits() const {
    const Int128 constant = parameters_.back();
    Int128 above = constant < 0 ? -constant : constant;
    Int128 below = above;
    for (size_t term = 0; term < operands_.size(); ++term) {
      const Int128 coefficient = parameters_[term];
      const Int128 high = coefficient * views_.max(operands_[term]);
      const Int128 low = coefficient * views_[operands_[term]].min;
      above += std::max<Int128>(high, 0);
      below -= std::min<Int128>(low, 0);
      if (coefficient <= 0 || std::max({above, below, high - low}) > format::kMaxTotal) return false;
    }
    return above <= format::kMaxTotal;
  }

  /// A start, then sizes that are not negative.
  [[nodiscard]] bool tasks_fit(Operands tasks, size_t stride) const {
    Int128 sizes = 0;
    for (size_t index = 0; index < tasks.size(); ++index) {
      if (index % stride == 0) continue;
      if (views_[tasks[index]].min < 0) return false;
      sizes += views_.max(tasks[index]);
    }
    return sizes <= format::kMaxTime && lie_within(operands_, -format::kMaxTime, format::kMaxTime);
  }

  [[nodiscard]] bool cost_functions_fit() const {
    const Operands items = operands_.subspan(1);
    const auto is_a_cost = [](int64_t cost) { return cost >= 0 && cost <= format::kMaxCost; };
    size_t functions = 0;
    bool fit = true;
    const bool are_whole = for_each_cost_function(parameters_, [&](const CostFunction& function) {
      fit = fit && ++functions <= format::kMaxCostFunctions && function.first < function.second &&
            function.second < items.size() &&
            are_positions(items.subspan(function.first, 1), function.rows) &&
            are_positions(items.subspan(function.second, 1), function.columns) &&
            std::ranges::all_of(function.costs, is_a_cost);
    });
    return are_whole && fit && parameters_[0] > 0 &&
           lie_within(operands_, -format::kMaxCost, format::kMaxCost);
  }

  const Views& views_;
  const format::Primitive& record_;
  Operands operands_;
  std::span<const int64_t> parameters_;
};

}  // namespace

void validate_primitives(const Image& image, const Views& views) {
  require(image.views.empty() ||
              (views[kZero].map != nullptr && views[kZero].map->values == std::vector<int64_t>{0}),
          "the constant 0 as the first view");
  for (const format::Primitive& record : image.primitives)
    require(Checker(image, views, record).is_sound(), "operands that fit each primitive");
}

}  // namespace becc::rt
