#include "runtime/search/refutations.hpp"

namespace becc::rt {

double Refutations::finished_share(const Engine& engine) const {
  const Domains& domains = engine.domains();
  double finished = 0;
  double weight = 1;
  for (auto level = static_cast<uint32_t>(engine.assumptions().size()); level < domains.level(); ++level) {
    const uint32_t first = domains.end_of_level(level);
    if (first == domains.end_of_level(level + 1)) continue;
    const double own = weight / std::max(domains.event(first).size_before, 2U);
    finished += contains(level + 1) ? own : 0;
    weight = contains(level + 1) ? weight - own : own;
  }
  return finished;
}

std::vector<std::vector<Literal>> Refutations::nogoods(const Engine& engine) const {
  std::vector<std::vector<Literal>> all;
  std::vector<Literal> above;
  // Each nogood repeats the branch above it, so a very deep one keeps only its upper, stronger nogoods.
  for (size_t level = 1, literals = 0; level <= deepest() && literals < params.restart_max_nogood_literals;
       ++level) {
    const Decision& decision = engine.branch()[level - 1];
    if (contains(level)) {
      append_literals(engine.domains(), decision, all.emplace_back(above));
      literals += all.back().size();
    } else {
      append_literals(engine.domains(), decision.opposite(), above);
    }
  }
  return all;
}

}  // namespace becc::rt
