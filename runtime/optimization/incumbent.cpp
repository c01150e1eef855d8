#include "runtime/optimization/incumbent.hpp"

namespace becc::rt {

NodeValues values_of_solution(const Domains& domains, uint32_t variable_nodes) {
  NodeValues values(variable_nodes);
  for (Node node = 0; node < variable_nodes; ++node)
    values[node] = domains.is_bound(node) ? domains.lower(node) : domains.first_value(node);
  return values;
}

Incumbent::ObjectiveBounds Incumbent::objective_bounds() const {
  const std::scoped_lock lock(mutex_);
  return bounds_;
}

void Incumbent::offer(Int128 objective, const Domains& domains) {
  const std::scoped_lock lock(mutex_);
  if (over_ || objective >= bounds_.upper) return;
  bounds_.upper = objective;
  bounds_.best = std::make_shared<NodeValues>(values_of_solution(domains, variable_nodes_));
  ++version_;
  announce(&domains);
}

void Incumbent::set_lower_bound(Int128 lower) {
  const std::scoped_lock lock(mutex_);
  if (over_ || lower <= bounds_.lower) return;
  bounds_.lower = std::min(lower, bounds_.upper);
  announce(nullptr);
}

void Incumbent::announce(const Domains* solution) {
  try {
    over_ = !listener_(bounds_, solution) || bounds_.lower >= bounds_.upper;
  } catch (...) {
    over_ = true;
    throw;
  }
}

}  // namespace becc::rt
