#include "runtime/questions/optimum.hpp"

#include "runtime/optimization/optimizer.hpp"
#include "runtime/optimization/value_costs.hpp"

namespace becc::rt {
namespace {

[[noreturn]] void refuse(const std::string& message) { throw Error(Error::Kind::kUsage, message); }

void check(const Image& image, const Optimization& request) {
  if (!request.objective && image.objectives.empty()) refuse("the problem has no objective; name a variable");
  if (!request.start.empty() && request.start.size() != image.variables.size())
    refuse("a starting solution needs a value for each variable");
  if (!request.objective) return;
  const format::Variable& variable = image.variable(request.objective->variable);
  if ((variable.flags & format::Variable::kSymbolic) != 0)
    refuse(std::string(image.string(variable.name)) + " is symbolic, so its values have no order");
}

Goal goal_of(const Image& image, const Optimization& request) {
  if (!request.objective) return Goal::of(image);
  const format::Variable& variable = image.variables[request.objective->variable];
  return {variable.node, image.is_bound(variable.node) ? std::span<const Value>() : image.values_of(variable),
          request.objective->sense};
}

std::vector<Decisions> premises_of(const Translated& wishes) {
  std::vector<Decisions> premises;
  premises.reserve(wishes.decisions.size() + wishes.exclusions.size());
  for (const Decision& decision : wishes.decisions) premises.push_back({decision});
  for (const auto [bound, value] : wishes.exclusions)
    premises.push_back({at_most(bound, value - 1), at_least(bound, value + 1)});
  return premises;
}

/// A variable in no constraint takes its best value in any solution.
Optimum optimize_free_variable(const Image& image, Team& team, const Subproblem& wishes,
                               const Optimization& request, const Objective& objective) {
  const std::optional<Translated> translated = team.prepare(wishes);
  const std::optional<Value> best = extreme_allowed(image, wishes, objective);
  if (!translated || !best) return {Status::kUnsatisfiable};
  if (const std::optional<Value> limit = request.better_than;
      limit && (objective.sense == Sense::kMinimize ? *best >= *limit : *best <= *limit))
    return {.status = Status::kUnsatisfiable, .bound = limit};
  Optimum optimum{.bound = best};
  optimum.status = team.solve(translated->decisions, [&](const Domains& domains) {
    optimum = {Status::kSatisfiable, translated->values, *best, best};
    read_solution(image, domains, optimum.values);
    optimum.values[objective.variable] = *best;
    return request.on_solution && request.on_solution(optimum);
  });
  return optimum;
}

}  // namespace

Optimum optimize(const Model& model, Team& team, const Subproblem& wishes, const Optimization& request) {
  const Image& image = model.image();
  check(image, request);
  const std::optional<Translated> translated = translate(image, wishes);
  if (!translated || image.meta.refuted != 0) return {Status::kUnsatisfiable};
  if (request.objective && image.variables[request.objective->variable].node == kNone)
    return optimize_free_variable(image, team, wishes, request, *request.objective);

  const Goal goal = goal_of(image, request);
  Optimum optimum;
  const auto listen = [&](const Incumbent::Standing& standing, const Domains* solution) {
    const bool is_finite = standing.floor > -Incumbent::kUnbounded && standing.floor < Incumbent::kUnbounded;
    optimum.bound = is_finite ? std::optional(goal.cost_of(standing.floor)) : std::nullopt;
    if (solution == nullptr) {
      if (!standing.best && standing.floor >= standing.ceiling) optimum.status = Status::kUnsatisfiable;
      if (request.on_bound && optimum.bound) request.on_bound(*optimum.bound);
      return true;
    }
    optimum = {Status::kSatisfiable, translated->values, goal.cost_of(standing.ceiling), optimum.bound};
    read_solution(image, *solution, optimum.values);
    return !request.on_solution || request.on_solution(optimum);
  };
  Incumbent incumbent(request.better_than ? goal.score_of(*request.better_than) : Incumbent::kUnbounded,
                      image.variable_nodes(), listen);
  Contest contest{model,
                  goal,
                  request.strategies,
                  premises_of(*translated),
                  decisions_near(image, request.start),
                  request.strategies.favoured_values ? value_costs(model, goal) : ValueCosts(),
                  request.strategies.cores ? cost_sum(model, goal) : std::nullopt,
                  incumbent,
                  &team.stop()};
  team.race([&](const Team::Seat& seat) {
    SolverOptions options = seat.options;
    if (model.has_dear_explanations && options.learning == Learning::kAuto) options.learning = Learning::kOff;
    Optimizer optimizer(contest, options, seat.thread, seat.should_stop);
    optimizer.run();
    return optimizer.statistics();
  });
  return optimum;
}

}  // namespace becc::rt
