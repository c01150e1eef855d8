#include "passes/presolve/cliques.hpp"

#include <algorithm>

#include "frontend/text/stop.hpp"
#include "runtime/parameters/parameters.hpp"

namespace becc::passes {
namespace {

using Clique = std::vector<VarId>;

/// Ascending, without repeats.
std::vector<std::vector<VarId>> neighbours_in(const Instance& instance) {
  std::vector<std::vector<VarId>> neighbours(instance.variables.size());
  for (const Constraint& constraint : instance.constraints) {
    const auto* const form = std::get_if<Intension>(&constraint.form);
    if (form == nullptr || form->predicate.op != Op::kNe) continue;
    const Terms& sides = form->predicate.operands;
    if (sides.size() != 2 || !std::ranges::all_of(sides, &Expr::is_variable) || sides[0] == sides[1])
      continue;
    neighbours[sides[0].id()].push_back(sides[1].id());
    neighbours[sides[1].id()].push_back(sides[0].id());
  }
  for (std::vector<VarId>& own : neighbours) {
    std::ranges::sort(own);
    own.erase(std::unique(own.begin(), own.end()), own.end());
  }
  return neighbours;
}

/// Greedily, the best connected candidate first. `work` counts the steps.
Clique grow(VarId first, VarId second, const std::vector<std::vector<VarId>>& neighbours, size_t& work) {
  Clique clique = {first};
  std::vector<VarId> candidates = neighbours[first];
  for (VarId next = second;;) {
    clique.push_back(next);
    work += candidates.size();
    std::erase_if(candidates,
                  [&](VarId other) { return !std::ranges::binary_search(neighbours[next], other); });
    if (candidates.empty()) return clique;
    next = std::ranges::max(candidates, {}, [&](VarId other) { return neighbours[other].size(); });
  }
}

bool is_tight(const Clique& clique, const Instance& instance) {
  if (clique.size() < params.clique_min_size) return false;
  ValueSet unused = ValueSet().complement();
  for (const VarId variable : clique)
    unused = unused.intersect(instance.variables[variable].domain->complement());
  return unused.complement().size() <= clique.size() + params.clique_spare_values;
}

}  // namespace

void add_cliques(Instance& instance) {
  const std::vector<std::vector<VarId>> neighbours = neighbours_in(instance);
  std::vector<std::vector<VarId>> uncovered = neighbours;
  size_t work = 0;
  for (VarId variable = 0; variable < neighbours.size(); ++variable) {
    while (!uncovered[variable].empty() && work < params.clique_effort) {
      heed_stop();
      Clique clique = grow(variable, uncovered[variable].back(), neighbours, work);
      std::ranges::sort(clique);
      for (const VarId member : clique) {
        work += uncovered[member].size();
        std::erase_if(uncovered[member],
                      [&](VarId other) { return std::ranges::binary_search(clique, other); });
      }
      if (!is_tight(clique, instance)) continue;
      AllDifferent form;
      for (const VarId member : clique) form.list.push_back(Expr::variable(member));
      instance.constraints.push_back({std::move(form), instance.variables[variable].line});
    }
  }
}

}  // namespace becc::passes
