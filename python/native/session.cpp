#include "python/native/session.hpp"

#include "python/native/ctrl_c.hpp"

namespace becc::python {
namespace {

bool is_satisfiable(Status status) {
  if (status == Status::kUnknown) throw Stopped();
  return status == Status::kSatisfiable;
}

}  // namespace

py::dict NamedCounts::of(py::handle name) const {
  const size_t variable = words->variable(name);
  py::dict named;
  for (const CountedRange& range : counts.of(variable)) {
    const uint64_t more = static_cast<uint64_t>(range.high) - static_cast<uint64_t>(range.low);
    if (more >= kMostListedValues - named.size())
      misused(std::string(words->problem().name(variable)) + " has too many values to list");
    const py::object each = python_integer(range.each);
    for (Value value = range.low; value <= range.high; ++value)
      named[words->python_value(variable, value)] = each;
  }
  return named;
}

Session::Session(SharedVocabulary words, uint64_t seed, unsigned threads, uint64_t count_memory,
                 const py::list& prices, py::handle budget, const py::list& hint)
    : words_(std::move(words)),
      options_{.seed = seed,
               .threads = threads,
               .count_memory = count_memory,
               .plan = plan_of(hint),
               .budget = budget.is_none() ? std::nullopt
                                          : std::optional(Budget{price_list(prices), integer_of(budget)})},
      solver_(new_solver()),
      domains_(words_->problem().variable_count()) {}

std::shared_ptr<const SearchPlan> Session::plan_of(const py::list& hint) const {
  if (hint.empty()) return nullptr;
  SearchPhase phase;
  for (const py::handle each : hint) {
    const auto [name, value] = each.cast<std::pair<py::object, py::object>>();
    phase.start.push_back(words_->value(phase.variables.emplace_back(words_->variable(name)), value));
  }
  return std::make_shared<const SearchPlan>(SearchPlan{.phases = {std::move(phase)}, .is_strict = false});
}

Solver Session::new_solver() const {
  const WithoutGil released;
  return Solver(words_->problem(), options_);
}

void Session::wish_in(Solver& solver, const std::vector<Assumption>& assumptions) const {
  solver.retract_all();
  for (const Assumption& assumption : assumptions) solver.assume(assumption);
  for (const Restriction& restriction : restrictions_) solver.restrict_to(restriction);
}

template <class Question>
auto Session::ask(const Question& question) {
  const auto solver = solver_.use();
  solver->cancel_interrupt();
  return without_gil([&] { solver->interrupt(); }, [&] { return question(*solver); });
}

void Session::set_timeout(double seconds) {
  const auto solver = solver_.use();
  limits_.seconds = seconds;
  solver->set_limits(limits_);
}

py::list Session::assumptions() { return words_->assumptions(solver_.peek().assumptions()); }

py::list Session::restrictions() {
  py::list named;
  for (const auto [variable, low, high] : restrictions_)
    named.append(py::make_tuple(words_->name(variable), low, high));
  return named;
}

py::dict Session::statistics() {
  using namespace py::literals;
  const auto [nodes, fails, restarts, learned] = solver_.use()->statistics();
  return py::dict("nodes"_a = nodes, "fails"_a = fails, "restarts"_a = restarts,
                  "learned_clauses"_a = learned);
}

void Session::assume(py::handle name, py::handle value, bool equal) {
  const size_t variable = words_->variable(name);
  solver_.use()->assume({variable, words_->value(variable, value), equal});
}

void Session::restrict_to(py::handle name, py::handle low, py::handle high) {
  const Restriction restriction{words_->integer_variable(name), integer_of(low), integer_of(high)};
  solver_.use()->restrict_to(restriction);
  restrictions_.push_back(restriction);
}

bool Session::retract(py::handle name, py::handle value) {
  const size_t variable = words_->variable(name);
  const Value only = value.is_none() ? 0 : words_->value(variable, value);
  const auto solver = solver_.use();
  const auto restricts_it = [&](const Restriction& each) { return each.variable == variable; };
  bool found = value.is_none() && std::erase_if(restrictions_, restricts_it) > 0;
  if (found) wish_in(*solver, std::vector(solver->assumptions()));
  for (const Assumption& each : std::vector(solver->assumptions())) {
    if (each.variable == variable && (value.is_none() || each.value == only)) found |= solver->retract(each);
  }
  return found;
}

void Session::retract_all() {
  solver_.use()->retract_all();
  restrictions_.clear();
}

void Session::interrupt() {
  if (Solver* const solver = solver_.while_busy()) solver->interrupt();
  for (const auto& each : std::exchange(streams_, {})) {
    if (const auto stream = each.lock()) stream->close();
  }
}

py::object Session::solve() {
  const Answer answer = ask([](Solver& solver) { return solver.solve(); });
  if (!is_satisfiable(answer.status)) return py::none();
  return words_->solution(answer.values);
}

std::shared_ptr<SolutionStream> Session::solutions(py::handle over) {
  const auto own = solver_.use();
  Solver solver = new_solver();
  solver.set_limits(limits_);
  wish_in(solver, own->assumptions());
  std::shared_ptr<SolutionStream> stream =
      SolutionStream::start(words_, std::move(solver), variables_named(over));
  std::erase_if(streams_, [](const auto& each) { return each.expired(); });
  streams_.push_back(stream);
  return stream;
}

std::optional<std::vector<size_t>> Session::variables_named(py::handle names) const {
  if (names.is_none()) return std::nullopt;
  std::vector<size_t> variables;
  for (const py::handle name : names) variables.push_back(words_->variable(name));
  return variables;
}

py::object Session::count(py::handle over) {
  const auto variables = variables_named(over);
  const CountAnswer answer =
      ask([&](Solver& solver) { return variables ? solver.count_over(*variables) : solver.count(); });
  if (!answer.complete) throw Stopped();
  return python_integer(answer.solutions);
}

py::object Session::valid_domains() {
  DomainsAnswer answer = ask([](Solver& solver) { return solver.valid_domains(); });
  if (!is_satisfiable(answer.status)) return py::none();
  const auto own = solver_.use();
  for (size_t variable = 0; variable < domains_.size(); ++variable) {
    std::vector<Value>& values = answer.values[variable];
    if (values == domains_[variable]) continue;
    const py::tuple named(values.size());
    for (size_t index = 0; index < values.size(); ++index)
      named[index] = words_->python_value(variable, values[index]);
    named_domains_[words_->name(variable)] = named;
    domains_[variable] = std::move(values);
  }
  return owned(PyDict_Copy(named_domains_.ptr()));
}

py::object Session::valid_ranges() {
  const RangesAnswer answer = ask([](Solver& solver) { return solver.valid_ranges(); });
  if (!is_satisfiable(answer.status)) return py::none();
  py::dict named;
  for (size_t variable = 0; variable < answer.ranges.size(); ++variable) {
    if (answer.ranges[variable].empty()) continue;
    named[words_->name(variable)] =
        py::make_tuple(words_->ranges(variable, answer.ranges[variable]), answer.exact[variable]);
  }
  return named;
}

std::optional<NamedCounts> Session::value_counts() {
  ValueCounts counts = ask([](Solver& solver) { return solver.value_counts(); });
  if (!is_satisfiable(counts.status())) return std::nullopt;
  return NamedCounts{words_, std::move(counts)};
}

py::list Session::samples(size_t count, uint64_t seed, py::handle over) {
  const auto variables = variables_named(over);
  py::list named;
  if (count == 0) return named;
  std::vector<std::vector<Value>> drawn;
  const auto keep = [&](std::span<const Value> values) {
    drawn.emplace_back(values.begin(), values.end());
    return drawn.size() < count;
  };
  const auto draw = [&](Solver& solver) {
    return variables ? solver.sample_over(*variables, seed, keep) : solver.sample(seed, keep);
  };
  if (is_satisfiable(ask(draw)) && drawn.size() < count) throw Stopped();
  for (const std::vector<Value>& values : drawn) {
    heed_signals();
    named.append(words_->solution(values));
  }
  return named;
}

py::list Session::cover(unsigned strength, py::handle over) {
  const Covering request{strength, variables_named(over), limits_.seconds > 0};
  const CoveringSample sample = ask([&](Solver& solver) { return solver.cover(request); });
  is_satisfiable(sample.status);
  py::list named;
  for (const std::vector<Value>& product : sample.products) named.append(words_->solution(product));
  return named;
}

py::list Session::python_rules(const std::vector<SourceRule>& rules) const {
  py::list named;
  for (const SourceRule& rule : rules)
    named.append(py::make_tuple(path_text(rule.file), rule.line, words_->problem().rule_text(rule)));
  return named;
}

py::object Session::health() {
  const HealthReport report = ask([](Solver& solver) { return solver.health(); });
  if (!is_satisfiable(report.status)) return py::none();
  py::list dead;
  for (const auto [variable, low, high] : report.dead)
    dead.append(py::make_tuple(words_->name(variable), words_->ranges(variable, {{low, high}})));
  py::list optional;
  for (const size_t variable : report.falsely_optional) optional.append(words_->name(variable));
  py::list together;
  for (const std::vector<Assumption>& members : report.together)
    together.append(words_->assumptions(members));
  return py::make_tuple(dead, words_->assumptions(report.forced), optional, together,
                        report.has_checked_rules, python_rules(report.redundant_rows),
                        python_rules(report.redundant_rules));
}

py::object Session::correction() {
  const ConflictAnswer answer = ask([](Solver& solver) { return solver.correction(); });
  if (!is_satisfiable(answer.status) && answer.assumptions.empty()) return py::none();
  return words_->assumptions(answer.assumptions);
}

py::object Session::conflict() {
  const ConflictAnswer answer = ask([](Solver& solver) { return solver.conflict(); });
  if (is_satisfiable(answer.status)) return py::none();
  py::list rules;
  if (words_->problem().has_rules()) {
    const RulesAnswer blamed = ask([&](Solver& solver) { return solver.rules_against(answer.assumptions); });
    if (blamed.status == Status::kUnknown) throw Stopped();
    rules = python_rules(blamed.rules);
  }
  return py::make_tuple(words_->assumptions(answer.assumptions), rules);
}

py::object Session::python_optimum(const Optimum& optimum) {
  if (!is_satisfiable(optimum.status)) return py::none();
  return py::make_tuple(words_->solution(optimum.values), optimum.cost, optimum.bound);
}

/// A variable that is left out starts at its lowest value.
std::vector<Value> Session::start_values(const py::dict& start) const {
  std::vector<Value> values(start.empty() ? 0 : domains_.size());
  for (size_t variable = 0; variable < values.size(); ++variable)
    values[variable] = words_->problem().declared_domain(variable).front().low;
  for (const auto& [name, value] : start) {
    const size_t variable = words_->variable(name);
    values[variable] = words_->value(variable, value);
  }
  return values;
}

py::object Session::optimize(py::handle name, bool maximizes, py::handle better_than, const py::dict& start,
                             py::handle on_solution, py::handle absolute_gap, double relative_gap,
                             py::handle on_improvement) {
  Optimization request{.better_than = optional_integer_of(better_than),
                       .start = start_values(start),
                       .absolute_gap = integer_of(absolute_gap),
                       .relative_gap = relative_gap};
  if (!name.is_none())
    request.objective = {words_->integer_variable(name), maximizes ? Sense::kMaximize : Sense::kMinimize};
  std::exception_ptr from_callback;
  if (!on_solution.is_none()) {
    request.on_solution = [&](const Optimum& better) {
      const WithGil acquired;
      try {
        return !from_callback && on_solution(python_optimum(better)).cast<bool>();
      } catch (...) {
        from_callback = std::current_exception();
        return false;
      }
    };
  }
  Solver* running = nullptr;
  if (!on_improvement.is_none()) {
    request.on_improvement = [&](const Improvement& step) {
      const WithGil acquired;
      try {
        if (!from_callback) on_improvement(step.is_solution, step.cost, step.bound, step.worker, step.thread);
      } catch (...) {
        from_callback = std::current_exception();
        running->interrupt();
      }
    };
  }
  const Optimum optimum = ask([&](Solver& solver) { return (running = &solver)->optimize(request); });
  if (from_callback) std::rethrow_exception(from_callback);
  return python_optimum(optimum);
}

std::vector<Price> Session::price_list(const py::list& prices) const {
  std::vector<Price> list;
  list.reserve(prices.size());
  for (const py::handle each : prices) {
    const auto [name, value, amount] = each.cast<std::tuple<py::object, py::object, py::object>>();
    const size_t variable = words_->variable(name);
    list.push_back({variable, words_->value(variable, value), integer_of(amount)});
  }
  return list;
}

py::object Session::cheapest(const py::list& prices) {
  const std::vector<Price> list = price_list(prices);
  return python_optimum(ask([&](Solver& solver) { return solver.cheapest(list); }));
}

py::list Session::ranking(const py::list& prices, size_t count) {
  const std::vector<Price> list = price_list(prices);
  const Ranking found = ask([&](Solver& solver) { return solver.ranking(list, count); });
  is_satisfiable(found.status);
  py::list named;
  for (const Optimum& each : found.best) named.append(python_optimum(each));
  return named;
}

void bind_solver(py::module_& module) {
  py::class_<NamedCounts>(module, "ValueCounts")
      .def("total", [](const NamedCounts& named) { return python_integer(named.counts.total()); })
      .def("of", &NamedCounts::of);
  py::class_<SolutionStream, std::shared_ptr<SolutionStream>>(module, "Solutions")
      .def("__iter__", [](const py::object& self) { return self; })
      .def("__next__", &SolutionStream::next);
  py::class_<Session>(module, "Solver")
      .def(py::init<SharedVocabulary, uint64_t, unsigned, uint64_t, const py::list&, py::handle,
                    const py::list&>())
      .def("set_timeout", &Session::set_timeout)
      .def("assumptions", &Session::assumptions)
      .def("restrictions", &Session::restrictions)
      .def("statistics", &Session::statistics)
      .def("assume", &Session::assume)
      .def("restrict", &Session::restrict_to)
      .def("retract", &Session::retract)
      .def("retract_all", &Session::retract_all)
      .def("interrupt", &Session::interrupt)
      .def("solve", &Session::solve)
      .def("solutions", &Session::solutions)
      .def("count", &Session::count)
      .def("valid_domains", &Session::valid_domains)
      .def("valid_ranges", &Session::valid_ranges)
      .def("value_counts", &Session::value_counts)
      .def("samples", &Session::samples)
      .def("conflict", &Session::conflict)
      .def("optimize", &Session::optimize)
      .def("cheapest", &Session::cheapest)
      .def("ranking", &Session::ranking)
      .def("cover", &Session::cover)
      .def("health", &Session::health)
      .def("correction", &Session::correction);
}

}  // namespace becc::python
