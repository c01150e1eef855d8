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

  ValueCosts trace(const ObjectiveView& objective_view) {
    costs_[objective_view.node()].slope = objective_view.sign();
    seen_[objective_view.node()] = true;
    expand(objective_view.node(), true);
    for (; !queue_.empty(); queue_.pop_front()) expand(queue_.front(), false);
    return std::move(costs_);
  }

 private:
  /// 1 if the operand rises with its node, -1 if it falls, and else 0.
  [[nodiscard]] int direction_of(ViewId view) const {
    const ViewDefinition& source = views_[view];
    if (source.kind == format::View::Kind::kBounds) return view % 2 == 0 ? 1 : -1;
    if (source.map == nullptr) return 0;
    return (source.map->ascends ? 1 : 0) - (source.map->descends ? 1 : 0);
  }

  void charge(ViewId view, double weight) {
    const Node node = uses_.node_of(view);
    const ViewDefinition& source = views_[view];
    ValueCost& cost = costs_[node];
    if (const int direction = direction_of(view); direction != 0) {
      cost.slope += weight * direction;
      if (!seen_[node]) queue_.push_back(node);
      seen_[node] = true;
      return;
    }
    cost.per_index.resize(image_.node_sizes[node]);
    if (source.map == nullptr) {
      cost.per_index[static_cast<size_t>(source.argument)] += view % 2 == 0 ? weight : -weight;
      return;
    }
    for (size_t index = 0; index < cost.per_index.size(); ++index)
      cost.per_index[index] += weight * static_cast<double>(source.map->values[index]);
  }

  /// Below the objective itself only definitions count, and not every limit that the node takes part in.
  void expand(Node node, bool is_objective) {
    const double slope = costs_[node].slope;
    for (const auto& [number, own] : uses_.of(node)) {
      const format::Primitive& record = image_.primitives[number];
      const auto operands = image_.operands_of(record);
      const double weight = slope * direction_of(own);  // on the operand
      if (used_[number]) continue;
      if (record.kind == Kind::kLinearLessEqual && weight < 0 &&
          (is_objective || uses_.is_half_of_an_equation(number))) {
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
        for (const ViewId item : operands.subspan(result + 1)) charge_if_new(item, weight);
      }
    }
    done_.insert(node);
  }

  /// A node that has passed its weight on takes no more.
  void charge_if_new(ViewId view, double weight) {
    if (!done_.contains(uses_.node_of(view))) charge(view, weight);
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

ValueCosts value_costs(const Model& model, const ObjectiveView& objective_view) {
  return CostTracer(model).trace(objective_view);
}

}  // namespace becc::rt
