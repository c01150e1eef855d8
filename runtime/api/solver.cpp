#include <algorithm>

#include "becc/becc.hpp"
#include "runtime/checks/checks.hpp"
#include "runtime/configuration/alternatives.hpp"
#include "runtime/configuration/covering.hpp"
#include "runtime/configuration/health.hpp"
#include "runtime/configuration/projected.hpp"
#include "runtime/questions/enumeration.hpp"
#include "runtime/questions/model_counter.hpp"
#include "runtime/questions/optimum.hpp"
#include "runtime/questions/prices.hpp"
#include "runtime/questions/queries.hpp"
#include "runtime/questions/rule_conflict.hpp"
#include "runtime/questions/solve.hpp"
#include "runtime/questions/splitting.hpp"

namespace becc {
namespace {

[[maybe_unused]] const bool checks_are_on = [] {
  if constexpr (rt::kIsCheckedBuild) rt::enable_checks();
  return rt::kIsCheckedBuild;
}();

std::shared_ptr<const rt::Model> under_budget(std::shared_ptr<const rt::Model> model,
                                              const std::optional<Budget>& budget) {
  if (!budget) return model;
  return std::make_shared<const rt::Model>(
      rt::PriceList(model->image(), budget->prices).within_budget(budget->most));
}

}  // namespace

struct rt::Session {
  Session(std::shared_ptr<const Model> shared, const SolverOptions& options)
      : model(under_budget(std::move(shared), options.budget)),
        image(model->image()),
        portfolio(*model, options, stop),
        model_counter(*model, portfolio) {
    if (options.budget) require_every_solution();
    if (image.projection) shown.emplace(image.projection->begin(), image.projection->end());
  }

  RuleSearch& rules() { return rule_search ? *rule_search : rule_search.emplace(image, stop); }

  void require_every_solution() const {
    if (image.keeps_one_solution)
      throw Error(Error::Kind::kUsage,
                  "this file was compiled with --one-solution, so it gives only one solution, or its own "
                  "optimum, with nothing assumed");
  }

  /// Every kind of answer is unknown until it is filled in.
  template <class Question>
  auto ask(const Question& question) {
    require_every_solution();
    const Portfolio::Call call(portfolio);
    try {
      return question();
    } catch (const Stopped&) {
      return decltype(question())();
    }
  }

  Enumeration enumerate(const Projection* projection, const Solver::SolutionCallback& on_solution) {
    require_every_solution();
    const Portfolio::Call call(portfolio);
    std::optional<Translated> translated = portfolio.prepare(assumed);
    if (!translated) return {0, true};
    const auto visit = [&](const Domains& domains) {
      read_solution(image, domains, translated->values);
      return on_solution(translated->values);
    };
    return enumerate_solutions(portfolio, translated->decisions, on_solution ? visit : SolutionVisitor(),
                               projection);
  }

  std::vector<Subproblem> split(size_t parts, Cut cut) {
    require_every_solution();
    if (shown) throw Error(Error::Kind::kUsage, "a problem with a projection cannot be split");
    if (parts == 0) throw Error(Error::Kind::kUsage, "a split needs at least one part");
    const Portfolio::Call call(portfolio);
    const std::optional<Translated> translated = portfolio.prepare(assumed);
    if (!translated) return {};
    std::vector<Subproblem> result;
    for (const Decisions& part : split_problem(portfolio, translated->decisions, parts, cut)) {
      Subproblem& own = result.emplace_back(assumed);
      for (const Decision& decision : part)
        append_assumption(image, model->declared_as[portfolio.leader().domains().variable_of(decision.node)],
                          decision, own);
    }
    return result;
  }

  [[nodiscard]] DomainsAnswer spelled_out(const RangesAnswer& answer) const {
    DomainsAnswer listed{answer.status, {}};
    listed.values.reserve(answer.ranges.size());
    for (const std::vector<ValueRange>& ranges : answer.ranges) {
      std::vector<Value>& values = listed.values.emplace_back();
      for (const auto [low, high] : ranges) {
        if (Int128{high} - low + std::ssize(values) >= kMostListedValues) {
          throw Error(Error::Kind::kUsage,
                      std::string(image.string(image.variables[listed.values.size() - 1].name)) +
                          " has too many values to list; ask for valid ranges");
        }
        for (Value offset = 0; offset <= high - low; ++offset) values.push_back(low + offset);
      }
    }
    return listed;
  }

  std::shared_ptr<const Model> model;
  const Image& image;
  StopCondition stop;
  Portfolio portfolio;
  ModelCounter model_counter;
  std::optional<RuleSearch> rule_search;
  Subproblem assumed;
  std::optional<std::vector<size_t>> shown;  // the file's projection
};

using rt::Cut;
using rt::Portfolio;

Solver::Solver(Problem problem, const SolverOptions& options)
    : session_(std::make_unique<rt::Session>(std::move(problem.model_), options)) {}
Solver::Solver(Solver&& other) noexcept = default;
Solver& Solver::operator=(Solver&& other) noexcept = default;
Solver::~Solver() = default;

void Solver::assume(const Assumption& assumption) {
  session_->require_every_solution();
  session_->image.require_declared(assumption.variable, assumption.value);
  if (std::ranges::count(assumptions(), assumption) == 0) session_->assumed.assumptions.push_back(assumption);
}

void Solver::restrict_to(const Restriction& restriction) {
  session_->require_every_solution();
  static_cast<void>(session_->image.variable(restriction.variable));  // throws for an unknown number
  session_->assumed.restrictions.push_back(restriction);
}

bool Solver::retract(const Assumption& assumption) {
  return std::erase(session_->assumed.assumptions, Assumption(assumption)) > 0;
}

void Solver::retract_all() { session_->assumed = {}; }

const std::vector<Assumption>& Solver::assumptions() const { return session_->assumed.assumptions; }

DomainsAnswer Solver::propagate() {
  session_->require_every_solution();
  return session_->spelled_out(
      rt::propagated_domains(*session_->model, session_->portfolio, session_->assumed));
}

Answer Solver::solve() {
  const Portfolio::Call call(session_->portfolio);
  std::optional<rt::Translated> translated = session_->portfolio.prepare(session_->assumed);
  if (!translated) return {Status::kUnsatisfiable, {}};
  Answer answer;
  answer.status =
      solve_by_portfolio(session_->portfolio, translated->decisions, [&](const rt::Domains& domains) {
        answer.values = translated->values;
        rt::read_solution(session_->image, domains, answer.values);
        return false;
      });
  return answer;
}

Optimum Solver::optimize(const Optimization& request) {
  if (request.objective) session_->require_every_solution();
  const Portfolio::Call call(session_->portfolio);
  return rt::optimize(*session_->model, session_->portfolio, session_->assumed, request);
}

Enumeration Solver::enumerate(const SolutionCallback& on_solution) {
  return session_->shown ? enumerate_over(*session_->shown, on_solution)
                         : session_->enumerate(nullptr, on_solution);
}

Enumeration Solver::enumerate_over(std::span<const size_t> variables, const SolutionCallback& on_solution) {
  const rt::Projection projection(session_->image, variables);
  return session_->enumerate(&projection, on_solution);
}

CountAnswer Solver::count_over(std::span<const size_t> variables) {
  return session_->ask(
      [&] { return rt::projected_count(session_->portfolio, session_->assumed, variables); });
}

CountAnswer Solver::count() {
  if (session_->shown) return count_over(*session_->shown);
  session_->require_every_solution();
  const Portfolio::Call call(session_->portfolio);
  return session_->model_counter.count(session_->assumed);
}

ValueCounts Solver::value_counts() {
  session_->require_every_solution();
  const Portfolio::Call call(session_->portfolio);
  rt::ModelCounter::PerValue found = session_->model_counter.value_counts(session_->assumed);
  ValueCounts answer;
  answer.status_ = found.status;
  answer.total_ = std::move(found.total);
  answer.model_ = session_->model;
  answer.table_ = std::move(found.table);
  return answer;
}

std::vector<CountedRange> ValueCounts::of(size_t variable) const {
  return table_ ? rt::counts_of(model_->image(), *table_, variable) : std::vector<CountedRange>();
}

Status Solver::sample_over(std::span<const size_t> variables, uint64_t seed,
                           const SolutionCallback& on_sample) {
  if (!on_sample) throw Error(Error::Kind::kUsage, "sampling needs a callback");
  return session_->ask([&] {
    return rt::projected_samples(session_->portfolio, session_->assumed, variables, seed, on_sample);
  });
}

Status Solver::sample(uint64_t seed, const SolutionCallback& on_sample) {
  if (session_->shown) return sample_over(*session_->shown, seed, on_sample);
  session_->require_every_solution();
  if (!on_sample) throw Error(Error::Kind::kUsage, "sampling needs a callback");
  const Portfolio::Call call(session_->portfolio);
  return session_->model_counter.sample(session_->assumed, seed, on_sample);
}

Optimum Solver::cheapest(std::span<const Price> prices) {
  session_->require_every_solution();
  const Portfolio::Call call(session_->portfolio);
  return session_->model_counter.cheapest(session_->assumed, prices);
}

RulesAnswer Solver::rules_against(std::span<const Assumption> assumptions) {
  for (const Assumption& assumption : assumptions)
    session_->image.require_declared(assumption.variable, assumption.value);
  return session_->ask([&] {
    return session_->rules().minimal_rules(
        session_->portfolio, {{assumptions.begin(), assumptions.end()}, session_->assumed.restrictions});
  });
}

Ranking Solver::ranking(std::span<const Price> prices, size_t count) {
  if (count == 0) throw Error(Error::Kind::kUsage, "a ranking needs at least one place");
  return session_->ask([&] {
    return rt::cheapest_solutions(session_->model_counter, session_->portfolio, session_->assumed, prices,
                                  count);
  });
}

CoveringSample Solver::cover(const Covering& request) {
  return session_->ask([&] { return rt::covering_sample(session_->portfolio, session_->assumed, request); });
}

HealthReport Solver::health() {
  return session_->ask([&] {
    const bool has_probes = session_->image.probes && !session_->image.switched.empty();
    return rt::health_report(session_->portfolio, session_->assumed,
                             has_probes ? &session_->rules() : nullptr);
  });
}

ConflictAnswer Solver::correction() {
  return session_->ask([&] { return rt::smallest_correction(session_->portfolio, session_->assumed); });
}

DomainsAnswer Solver::valid_domains() { return session_->spelled_out(valid_ranges()); }

RangesAnswer Solver::valid_ranges() {
  return session_->ask([&] { return session_->model_counter.valid_ranges(session_->assumed); });
}

ConflictAnswer Solver::conflict() {
  const Portfolio::Call call(session_->portfolio);
  return rt::minimal_conflict(session_->portfolio, session_->assumed);
}

std::vector<std::vector<Assumption>> Solver::split(size_t parts) {
  std::vector<std::vector<Assumption>> result;
  for (Subproblem& part : session_->split(parts, Cut::kOnValues))
    result.push_back(std::move(part.assumptions));
  return result;
}

std::vector<Subproblem> Solver::subproblems(size_t parts) {
  return session_->split(parts, Cut::kOnOriginals);
}

void Solver::set_limits(const Limits& limits) { session_->portfolio.limits().set(limits); }

void Solver::interrupt() noexcept { session_->stop.interrupt(); }

void Solver::cancel_interrupt() noexcept { session_->stop.cancel_interrupt(); }

Statistics Solver::statistics() const {
  const rt::SearchStatistics all = session_->portfolio.statistics();
  return {all.nodes, all.fails, all.restarts, all.learned_clauses};
}

std::map<std::string, uint64_t> Solver::counters() const {
  const rt::SearchStatistics all = session_->portfolio.statistics();
  const rt::Image& image = session_->image;
  return {{"backjumps", all.backjumps},
          {"imported_clauses", all.imported_clauses},
          {"open_nodes", all.open_nodes},
          {"peak_depth", all.peak_depth},
          {"propagations", all.propagations},
          {"propagators", image.primitives.size() + image.edges.size() + image.clause_count()},
          {"work", all.work}};
}

}  // namespace becc
