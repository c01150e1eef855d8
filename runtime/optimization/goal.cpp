#include "runtime/optimization/goal.hpp"

#include <algorithm>

namespace becc::rt {

Goal Goal::of(const Image& image) {
  const auto [maximizes, node, first_value] = image.objectives.front();
  return {node,
          image.is_bound(node) ? std::span<const Value>()
                               : image.values.subspan(first_value, image.node_sizes[node]),
          maximizes != 0 ? Sense::kMaximize : Sense::kMinimize};
}

Wide Goal::least(const Domains& domains) const {
  if (values_.empty()) return domains.lower(sign_ > 0 ? node_ : other_bound(node_));
  return score_of(values_[sign_ > 0 ? domains.first_value(node_) : domains.last_value(node_)]);
}

std::optional<Decision> Goal::at_most(const Domains& domains, Wide score) const {
  if (score < least(domains)) return std::nullopt;
  if (values_.empty()) {
    const Node bound = sign_ > 0 ? node_ : other_bound(node_);
    return rt::at_most(bound, static_cast<Value>(std::min<Wide>(score, domains.upper(bound))));
  }
  const auto first_of_the_upper_side = std::ranges::partition_point(
      values_, [&](Value cost) { return (score_of(cost) <= score) == (sign_ > 0); });
  return Decision{node_, first_of_the_upper_side - values_.begin(), sign_ > 0, true};
}

}  // namespace becc::rt
