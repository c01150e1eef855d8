#include "runtime/optimization/objective_view.hpp"

#include <algorithm>

namespace becc::rt {

ObjectiveView ObjectiveView::of(const Image& image) {
  const auto [maximizes, node, first_value] = image.objectives.front();
  return {node,
          image.is_bound(node) ? std::span<const Value>()
                               : image.values.subspan(first_value, image.node_sizes[node]),
          maximizes != 0 ? Sense::kMaximize : Sense::kMinimize};
}

Int128 ObjectiveView::least(const Domains& domains) const {
  if (values_.empty()) return domains.lower(sign_ > 0 ? node_ : other_bound(node_));
  return objective_of(values_[sign_ > 0 ? domains.first_value(node_) : domains.last_value(node_)]);
}

std::optional<Decision> ObjectiveView::at_most(const Domains& domains, Int128 objective) const {
  if (objective < least(domains)) return std::nullopt;
  if (values_.empty()) {
    const Node bound = sign_ > 0 ? node_ : other_bound(node_);
    return rt::at_most(bound, static_cast<Value>(std::min<Int128>(objective, domains.upper(bound))));
  }
  const auto first_of_the_upper_side = std::ranges::partition_point(
      values_, [&](Value cost) { return (objective_of(cost) <= objective) == (sign_ > 0); });
  return Decision{node_, first_of_the_upper_side - values_.begin(), sign_ > 0, true};
}

}  // namespace becc::rt
