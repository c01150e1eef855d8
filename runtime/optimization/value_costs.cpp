#include "runtime/optimization/value_costs.hpp"

#include <deque>
#include <set>

#include "runtime/optimization/primitive_uses.hpp"

namespace becc::rt {
namespace {

using Kind = format::Primitive::Kind;

class CostTracer {
 public:
  explicit CostTracer(const Model& model)
      : image_(model.image()),
        views_(model.views),
        costs_(image_.variable_nodes()),
        seen_(image_.variable_nodes()),
        used_(image_.primitives.size()),
        uses_(image_) {}

  ValueCosts trace(const Goal& goal) {
    costs_[goal.node()].slope = goal.sign();
    seen_[goal.node()] = true;
    expand(goal.node(), true);
    for (; !queue_.empty(); queue_.pop_front()) expand(queue_.front(), false);
    return std::move(costs_);
  }

 private:
  /// 1 if the operand rises with its node, -1 if it falls, and else 0.
  [[nodiscard]] int direction_of(Operand operand) const {
    const OperandSource& source = views_[operand];
    if (source.kind == format::View::Kind::kRange) return operand % 2 == 0 ? 1 : -1;
    if (source.shape == nullptr) return 0;
    return (source.shape->ascends ? 1 : 0) - (source.shape->descends ? 1 : 0);
  }

  void charge(Operand operand, double weight) {
    const Node node = uses_.node_of(operand);
    const OperandSource& source = views_[operand];
    ValueCost& cost = costs_[node];
    if (const int direction = direction_of(operand); direction != 0) {
      cost.slope += weight * direction;
      if (!seen_[node]) queue_.push_back(node);
      seen_[node] = true;
      return;
    }
    cost.per_index.resize(image_.node_sizes[node]);
    if (source.shape == nullptr) {
      cost.per_index[static_cast<size_t>(source.argument)] += operand % 2 == 0 ? weight : -weight;
      return;
    }
    for (size_t index = 0; index < cost.per_index.size(); ++index)
      cost.per_index[index] += weight * static_cast<double>(source.shape->values[index]);
  }

  /// Below the goal itself only definitions count, and not every limit that the node takes part in.
  void expand(Node node, bool is_goal) {
    const double slope = costs_[node].slope;
    for (const auto& [number, own] : uses_.of(node)) {
      const format::Primitive& record = image_.primitives[number];
      const auto operands = image_.operands_of(record);
      const double weight = slope * direction_of(own);  // on the operand
      if (used_[number]) continue;
      if (record.kind == Kind::kAtMost && weight < 0 && (is_goal || uses_.is_half_of_an_equation(number))) {
        used_[number] = true;
        const auto coefficients = image_.parameters_of(record);
        const auto own_coefficient = static_cast<double>(uses_.coefficient_of(record, own));
        for (size_t term = 0; term < operands.size(); ++term) {
          if (operands[term] != own)
            charge_if_new(operands[term],
                          -weight * static_cast<double>(coefficients[term]) / own_coefficient);
        }
        continue;
      }
      const bool is_element = record.kind == Kind::kElementBounds || record.kind == Kind::kElementValues;
      const size_t result = is_element ? 1 : 0;
      if ((is_element || record.kind == Kind::kMaximum || record.kind == Kind::kProduct) &&
          operands[result] == own) {
        used_[number] = true;
        for (const Operand item : operands.subspan(result + 1)) charge_if_new(item, weight);
      }
    }
    done_.insert(node);
  }

  /// A node that has passed its weight on takes no more.
  void charge_if_new(Operand operand, double weight) {
    if (!done_.contains(uses_.node_of(operand))) charge(operand, weight);
  }

  const Image& image_;
  const Views& views_;
  ValueCosts costs_;
  std::vector<bool> seen_;
  std::vector<bool> used_;
  PrimitiveUses uses_;
  std::deque<Node> queue_;
  std::set<Node> done_;
};

}  // namespace

ValueCosts value_costs(const Model& model, const Goal& goal) { return CostTracer(model).trace(goal); }

}  // namespace becc::rt
