#include "passes/presolve/cliques.hpp"

#include <algorithm>

#include "frontend/text/stop.hpp"
#include "passes/ir/conflict_graph.hpp"
#include "runtime/parameters/parameters.hpp"

namespace becc::passes {
namespace {

using Clique = std::vector<VarId>;

/// The sides of `x != y`, which FlatZinc writes as `x + y * -1 != 0`.
Terms sides_of(const Expr& disequality) {
  const Terms& sides = disequality.operands;
  if (sides.size() != 2 || sides[1] != constant(0) || sides[0].op != Op::kAdd ||
      sides[0].operands.size() != 2)
    return sides;
  for (const size_t place : {0U, 1U}) {
    const Expr& term = sides[0].operands[place];
    if (term.op == Op::kMul && term.operands.size() == 2 && term.operands[1] == constant(-1))
      return {term.operands[0], sides[0].operands[1 - place]};
  }
  return sides;
}

ConflictGraph graph_of_disequalities(const Instance& instance) {
  ConflictGraph graph(instance.variables.size());
  for (const Constraint& constraint : instance.constraints) {
    const auto* const form = std::get_if<Intension>(&constraint.form);
    if (form == nullptr || form->predicate.op != Op::kNe) continue;
    const Terms sides = sides_of(form->predicate);
    if (sides.size() != 2 || !std::ranges::all_of(sides, &Expr::is_variable) || sides[0] == sides[1])
      continue;
    graph.add_edge(sides[0].id(), sides[1].id());
  }
  graph.finish();
  return graph;
}

/// The best connected candidates go first.
Clique clique_on_edge(const ConflictGraph& graph, VarId first, VarId second, size_t& work) {
  std::vector<VarId> candidates = graph[first];
  std::ranges::stable_sort(candidates, std::greater<>(),
                           [&](VarId other) { return other == second ? SIZE_MAX : graph[other].size(); });
  return graph.grow_clique(first, candidates, work);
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
  const ConflictGraph graph = graph_of_disequalities(instance);
  ConflictGraph uncovered = graph;
  size_t work = 0;
  for (VarId variable = 0; variable < instance.variables.size(); ++variable) {
    while (!uncovered[variable].empty() && work < params.clique_effort) {
      heed_stop();
      Clique clique = clique_on_edge(graph, variable, uncovered[variable].back(), work);
      std::ranges::sort(clique);
      uncovered.remove_edges_within(clique, work);
      if (!is_tight(clique, instance)) continue;
      AllDifferent form;
      for (const VarId member : clique) form.list.push_back(Expr::variable(member));
      instance.constraints.push_back({std::move(form), instance.variables[variable].line});
    }
  }
}

}  // namespace becc::passes
