#include "runtime/search/projection.hpp"

namespace becc::rt {

Projection::Projection(const Image& image, std::span<const size_t> variables)
    : contains_(image.variable_nodes()) {
  for (const size_t number : variables) {
    const Node node = image.variable(number).node;
    if (node == kNone || contains_[node]) continue;
    contains_[node] = true;
    nodes_.push_back(node);
  }
}

void Projection::project_branch(Engine& engine, const Refutations& refutations) const {
  const Domains& domains = engine.domains();
  const Decisions& branch = engine.branch();
  size_t kept = engine.assumptions().size();
  while (kept < branch.size() &&
         (contains(domains.variable_of(branch[kept].node)) || refutations.contains(kept + 1)))
    ++kept;
  if (kept == branch.size()) return;
  Decisions fixing;
  for (const Node node : nodes_) {
    if (domains.is_bound(node)) {
      fixing.insert(fixing.end(), {at_most(node, domains.lower(node)), at_least(node, domains.lower(node))});
    } else {
      fixing.push_back({node, domains.first_value(node), false});
    }
  }
  engine.backtrack(kept);
  for (const Decision& decision : fixing) {
    if (!is_possible(domains, decision.opposite())) continue;
    engine.open_level(decision);
    engine.propagate();  // the solution shows that it cannot fail
  }
}

}  // namespace becc::rt
