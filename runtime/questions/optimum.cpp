#include "runtime/questions/optimum.hpp"

#include "runtime/optimization/optimizer.hpp"
#include "runtime/optimization/value_costs.hpp"
#include "runtime/questions/solve.hpp"

namespace becc::rt {
namespace {

[[noreturn]] void refuse(const std::string& message) { throw Error(Error::Kind::kUsage, message); }

void check(const Image& image, const Optimization& request) {
  if (!request.objective && image.objectives.empty()) refuse("the problem has no objective; name a variable");
  if (!request.start.empty() && request.start.size() != image.variables.size())
    refuse("a starting solution needs a value for each variable");
  if (request.absolute_gap < 0 || !(request.relative_gap >= 0)) refuse("a gap cannot be negative");
  if (!request.objective) return;
  const format::Variable& variable = image.variable(request.objective->variable);
  if ((variable.flags & format::Variable::kSymbolic) != 0)
    refuse(std::string(image.string(variable.name)) + " is symbolic, so its values have no order");
}

ObjectiveView objective_view_of(const Image& image, const Optimization& request) {
  if (!request.objective) return ObjectiveView::of(image);
  const format::Variable& variable = image.variables[request.objective->variable];
  return {variable.node, image.is_bound(variable.node) ? std::span<const Value>() : image.values_of(variable),
          request.objective->sense};
}

std::vector<Decisions> premises_of(const Translated& assumed) {
  std::vector<Decisions> premises;
  premises.reserve(assumed.decisions.size() + assumed.exclusions.size());
  for (const Decision& decision : assumed.decisions) premises.push_back({decision});
  for (const Exclusion& exclusion : assumed.exclusions) premises.push_back(exclusion.clause());
  return premises;
}

/// A variable in no constraint takes its best value in any solution.
Optimum optimize_free_variable(const Image& image, Portfolio& portfolio, const Subproblem& assumed,
                               const Optimization& request, const Objective& objective) {
  const std::optional<Translated> translated = portfolio.prepare(assumed);
  const std::optional<Value> best = extreme_allowed(image, assumed, objective);
  if (!translated || !best) return {Status::kUnsatisfiable};
  if (const std::optional<Value> limit = request.better_than;
      limit && (objective.sense == Sense::kMinimize ? *best >= *limit : *best <= *limit))
    return {.status = Status::kUnsatisfiable, .bound = limit};
  Optimum optimum{.bound = best};
  optimum.status = solve_by_portfolio(portfolio, translated->decisions, [&](const Domains& domains) {
    optimum = {Status::kSatisfiable, translated->values, *best, best};
    read_solution(image, domains, optimum.values);
    optimum.values[objective.variable] = *best;
    return request.on_solution && request.on_solution(optimum);
  });
  return optimum;
}

/// Calls the callbacks, and returns whether to go on.
bool announce(const Optimization& request, const Optimum& optimum, bool is_solution) {
  if (!is_solution && !optimum.bound) return true;
  if (request.on_improvement)
    request.on_improvement(
        {is_solution, optimum.status == Status::kSatisfiable ? std::optional(optimum.cost) : std::nullopt,
         optimum.bound, Finder::current.worker, Finder::current.thread});
  if (!is_solution && request.on_bound) request.on_bound(*optimum.bound);
  return (!is_solution || !request.on_solution || request.on_solution(optimum)) &&
         !request.is_met_by(optimum);
}

}  // namespace

Optimum optimize(const Model& model, Portfolio& portfolio, const Subproblem& assumed,
                 const Optimization& request) {
  const Image& image = model.image();
  check(image, request);
  const std::optional<Translated> translated = translate(image, assumed);
  if (!translated || image.meta.refuted != 0) return {Status::kUnsatisfiable};
  if (request.objective && image.variables[request.objective->variable].node == kNone)
    return optimize_free_variable(image, portfolio, assumed, request, *request.objective);

  const ObjectiveView objective_view = objective_view_of(image, request);
  Optimum optimum;
  const auto listen = [&](const Incumbent::ObjectiveBounds& now, const Domains* solution) {
    const bool is_finite = now.lower > -Incumbent::kUnbounded && now.lower < Incumbent::kUnbounded;
    optimum.bound = is_finite ? std::optional(objective_view.cost_of(now.lower)) : std::nullopt;
    if (solution != nullptr) {
      optimum = {Status::kSatisfiable, translated->values, objective_view.cost_of(now.upper), optimum.bound};
      read_solution(image, *solution, optimum.values);
    } else if (!now.best && now.lower >= now.upper) {
      optimum.status = Status::kUnsatisfiable;
    }
    return announce(request, optimum, solution != nullptr);
  };
  Incumbent incumbent(
      request.better_than ? objective_view.objective_of(*request.better_than) : Incumbent::kUnbounded,
      image.variable_nodes(), listen);
  SharedState shared{model,
                     objective_view,
                     request.strategies,
                     premises_of(*translated),
                     decisions_near(image, request.start),
                     request.strategies.favoured_values ? value_costs(model, objective_view) : ValueCosts(),
                     request.strategies.cores ? cost_sum(model, objective_view) : std::nullopt,
                     incumbent,
                     &portfolio.stop()};
  portfolio.on_all_threads([&](SearchThread& thread) {
    SearchThread::StatisticsScope scope(thread);
    Optimizer optimizer(shared, thread.options(), thread.number(), [&](const SearchStatistics& now) {
      return scope.should_stop(now, portfolio.size());
    });
    optimizer.run();
    scope.update(optimizer.statistics());
    portfolio.stop().finish();
  });
  return optimum;
}

}  // namespace becc::rt
