#include "runtime/optimization/incumbent.hpp"

namespace becc::rt {

NodeValues values_of_solution(const Domains& domains, uint32_t variable_nodes) {
  NodeValues values(variable_nodes);
  for (Node node = 0; node < variable_nodes; ++node)
    values[node] = domains.is_bound(node) ? domains.lower(node) : domains.first_value(node);
  return values;
}

Incumbent::Standing Incumbent::standing() const {
  const std::scoped_lock lock(mutex_);
  return standing_;
}

void Incumbent::offer(Wide score, const Domains& domains) {
  const std::scoped_lock lock(mutex_);
  if (over_ || score >= standing_.ceiling) return;
  standing_.ceiling = score;
  standing_.best = std::make_shared<NodeValues>(values_of_solution(domains, variable_nodes_));
  ++version_;
  announce(&domains);
}

void Incumbent::raise_floor(Wide floor) {
  const std::scoped_lock lock(mutex_);
  if (over_ || floor <= standing_.floor) return;
  standing_.floor = std::min(floor, standing_.ceiling);
  announce(nullptr);
}

void Incumbent::announce(const Domains* solution) {
  try {
    over_ = !listener_(standing_, solution) || standing_.floor >= standing_.ceiling;
  } catch (...) {
    over_ = true;
    throw;
  }
}

}  // namespace becc::rt
