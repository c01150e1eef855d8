#include <algorithm>

#include "becc/becc.hpp"
#include "runtime/questions/queries.hpp"
#include "runtime/questions/translation.hpp"

namespace becc {

struct rt::Session {
  Session(std::shared_ptr<const Model> shared, const SolverOptions& options)
      : model(std::move(shared)), image(model->image()), team(*model, options) {}

  std::shared_ptr<const Model> model;
  const Image& image;
  Team team;
  std::vector<Assumption> assumptions;
};

using rt::Team;

Solver::Solver(Problem problem, const SolverOptions& options)
    : session_(std::make_unique<rt::Session>(std::move(problem.model_), options)) {}
Solver::Solver(Solver&& other) noexcept = default;
Solver& Solver::operator=(Solver&& other) noexcept = default;
Solver::~Solver() = default;

void Solver::assume(const Assumption& assumption) {
  const format::Variable& variable = session_->image.variable(assumption.variable);
  if (!session_->image.declares(variable, assumption.value)) {
    throw Error(Error::Kind::kUsage, std::to_string(assumption.value) + " is not in the domain of " +
                                         std::string(session_->image.string(variable.name)));
  }
  if (std::ranges::count(session_->assumptions, assumption) == 0) session_->assumptions.push_back(assumption);
}

bool Solver::retract(const Assumption& assumption) {
  return std::erase(session_->assumptions, Assumption(assumption)) > 0;
}

void Solver::retract_all() { session_->assumptions.clear(); }

const std::vector<Assumption>& Solver::assumptions() const { return session_->assumptions; }

DomainsAnswer Solver::propagate() {
  return rt::propagated_domains(session_->image, session_->team, session_->assumptions);
}

Answer Solver::solve() {
  const Team::Call call(session_->team);
  std::optional<rt::Translated> translated = rt::translate(session_->image, session_->assumptions);
  if (!translated) return {Status::kUnsatisfiable, {}};
  Answer answer;
  answer.status = session_->team.solve(translated->decisions, [&](const rt::Domains& domains) {
    answer.values = translated->values;
    rt::read_solution(session_->image, domains, answer.values);
    return false;
  });
  return answer;
}

Enumeration Solver::enumerate(const SolutionCallback& on_solution) {
  const Team::Call call(session_->team);
  std::optional<rt::Translated> translated = rt::translate(session_->image, session_->assumptions);
  if (!translated) return {0, true};
  const auto visit = [&](const rt::Domains& domains) {
    rt::read_solution(session_->image, domains, translated->values);
    return on_solution(translated->values);
  };
  return session_->team.enumerate(translated->decisions, on_solution ? visit : Team::Visitor());
}

DomainsAnswer Solver::valid_domains() {
  const Team::Call call(session_->team);
  return rt::valid_domains(session_->image, session_->team, session_->assumptions);
}

ConflictAnswer Solver::conflict() {
  const Team::Call call(session_->team);
  return rt::minimal_conflict(session_->image, session_->team, session_->assumptions);
}

std::vector<std::vector<Assumption>> Solver::split(size_t parts) {
  if (parts == 0) throw Error(Error::Kind::kUsage, "a split needs at least one part");
  const Team::Call call(session_->team);
  const rt::Image& image = session_->image;
  const std::optional<rt::Translated> translated = rt::translate(image, session_->assumptions);
  if (!translated) return {};
  std::vector<size_t> variable_of_node;
  for (size_t number = 0; number < image.variables.size(); ++number) {
    if (image.variables[number].node != format::kNone) variable_of_node.push_back(number);
  }
  std::vector<std::vector<Assumption>> result;
  for (const rt::Decisions& part : session_->team.split(translated->decisions, parts)) {
    std::vector<Assumption>& assumptions = result.emplace_back(session_->assumptions);
    for (const auto [node, value, refuted] : part) {
      assumptions.push_back({variable_of_node[node],
                             image.values_of(image.variables[variable_of_node[node]])[value], !refuted});
    }
  }
  return result;
}

void Solver::set_limits(const Limits& limits) { session_->team.set_limits(limits); }

void Solver::interrupt() noexcept { session_->team.interrupt(); }

void Solver::cancel_interrupt() noexcept { session_->team.cancel_interrupt(); }

Statistics Solver::statistics() const { return session_->team.statistics(); }

}  // namespace becc
