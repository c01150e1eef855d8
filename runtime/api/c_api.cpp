#include <algorithm>
#include <array>

#include "becc/becc.h"
#include "becc/becc.hpp"

// NOLINTBEGIN(readability-identifier-naming): C's names
struct becc_problem {
  explicit becc_problem(becc::Problem loaded) : problem(std::move(loaded)) {
    for (size_t variable = 0; variable < problem.variable_count(); ++variable)
      names.emplace_back(problem.name(variable));
  }

  becc::Problem problem;
  std::vector<std::string> names;  // as C wants them: ending in NUL
};

struct becc_solver {
  becc::Solver solver;
  size_t variables;
  becc::Answer answer = {};
  becc::DomainsAnswer domains = {};
  becc::ConflictAnswer conflict = {};
  becc::RangesAnswer ranges = {};
  becc::Optimum optimum = {};
  becc::Optimization settings = {};
  becc::RulesAnswer rules = {};
  becc::ValueCounts value_counts = {};
  std::string count = {};
  std::string value_count = {};
};
// NOLINTEND(readability-identifier-naming)

namespace {

static_assert(static_cast<int>(becc::Status::kSatisfiable) == BECC_SATISFIABLE &&
              static_cast<int>(becc::Status::kUnsatisfiable) == BECC_UNSATISFIABLE);

thread_local std::array<char, 512> last_error{};      // fixed, so that reporting cannot fail
thread_local std::array<std::string, 16> kept_texts;  // several, so that one printf can show several
thread_local size_t next_text = 0;

const char* keep_text(std::string text) {
  return (kept_texts[next_text++ % kept_texts.size()] = std::move(text)).c_str();
}

void remember(std::string_view message) {
  last_error[message.copy(last_error.data(), last_error.size() - 1)] = '\0';
}

template <class Result, class Call>
Result guarded(Result on_failure, const Call& call) noexcept {
  try {
    return call();
  } catch (const std::exception& error) {
    remember(error.what());
  } catch (...) {
    remember("an exception from a callback");
  }
  return on_failure;
}

/// For a call whose result is a status, a flag or nothing.
template <class Call>
int code_of(const Call& call) noexcept {
  return guarded<int>(BECC_ERROR, [&] {
    if constexpr (std::is_void_v<decltype(call())>) {
      call();
      return int{BECC_OK};
    } else {
      return static_cast<int>(call());
    }
  });
}

template <class Pointee>
Pointee* given(Pointee* pointer) {
  if (pointer == nullptr) throw becc::Error(becc::Error::Kind::kUsage, "a required argument is null");
  return pointer;
}

template <class Item>
const Item& item_of(const std::vector<Item>& items, size_t index) {
  if (index >= items.size())
    throw becc::Error(becc::Error::Kind::kUsage, "there is no item number " + std::to_string(index));
  return items[index];
}

bool read_range(const std::vector<becc::ValueRange>& ranges, size_t index, int64_t* low, int64_t* high) {
  if (index >= ranges.size()) return false;
  *given(low) = ranges[index].low;
  *given(high) = ranges[index].high;
  return true;
}

template <class Item>
std::span<const Item> items_at(const Item* first, size_t count) {
  return {count > 0 ? given(first) : first, count};
}

std::vector<becc::Price> price_list(const becc_price* prices, size_t count) {
  std::vector<becc::Price> list;
  for (const auto [variable, value, amount] : items_at(prices, count))
    list.push_back({variable, value, amount});
  return list;
}

becc::Status keep_count(becc_solver* solver, const becc::CountAnswer& answer, const char** solutions) {
  *solutions = (solver->count = answer.solutions.text()).c_str();
  if (!answer.complete) return becc::Status::kUnknown;
  return answer.solutions.words.empty() ? becc::Status::kUnsatisfiable : becc::Status::kSatisfiable;
}

becc::Solver::SolutionCallback forwarding_to(becc_solution_callback callback, void* context) {
  return [callback = given(callback), context](std::span<const becc::Value> values) {
    return callback(values.data(), values.size(), context) != 0;
  };
}

}  // namespace

const char* becc_error() { return last_error.data(); }

becc_problem* becc_load(const char* path) {
  return guarded<becc_problem*>(nullptr, [&] { return new becc_problem{becc::Problem::load(given(path))}; });
}

becc_problem* becc_load_memory(const void* bytes, size_t size) {
  return guarded<becc_problem*>(nullptr, [&] {
    return new becc_problem{becc::Problem::from_memory({static_cast<const std::byte*>(given(bytes)), size})};
  });
}

const void* becc_problem_bytes(const becc_problem* problem, size_t* size) {
  return guarded<const void*>(nullptr, [&] {
    *given(size) = given(problem)->problem.bytes().size();
    return problem->problem.bytes().data();
  });
}

void becc_problem_free(becc_problem* problem) { delete problem; }

int becc_variable_count(const becc_problem* problem, size_t* count) {
  return code_of([&] { *given(count) = given(problem)->problem.variable_count(); });
}

int becc_find_variable(const becc_problem* problem, const char* name, size_t* variable) {
  return code_of([&] { *given(variable) = given(problem)->problem.variable(given(name)); });
}

const char* becc_variable_name(const becc_problem* problem, size_t variable) {
  return guarded<const char*>(nullptr, [&] { return item_of(given(problem)->names, variable).c_str(); });
}

int becc_is_constrained(const becc_problem* problem, size_t variable) {
  return code_of([&] { return given(problem)->problem.is_constrained(variable); });
}

int becc_is_symbolic(const becc_problem* problem, size_t variable) {
  return code_of([&] { return given(problem)->problem.is_symbolic(variable); });
}

int becc_has_graph(const becc_problem* problem) {
  return code_of([&] { return given(problem)->problem.has_graph(); });
}

int becc_has_rules(const becc_problem* problem) {
  return code_of([&] { return given(problem)->problem.has_rules(); });
}

int becc_declared_range(const becc_problem* problem, size_t variable, size_t index, int64_t* low,
                        int64_t* high) {
  return code_of(
      [&] { return read_range(given(problem)->problem.declared_domain(variable), index, low, high); });
}

int becc_sense(const becc_problem* problem) {
  return code_of([&] {
    const std::optional<becc::Sense> sense = given(problem)->problem.sense();
    return !sense ? BECC_NO_OBJECTIVE : sense == becc::Sense::kMinimize ? BECC_MINIMIZE : BECC_MAXIMIZE;
  });
}

int becc_find_value(const becc_problem* problem, size_t variable, const char* text, int64_t* value) {
  return code_of([&] { *given(value) = given(problem)->problem.value(variable, given(text)); });
}

const char* becc_value_text(const becc_problem* problem, size_t variable, int64_t value) {
  return guarded<const char*>(nullptr,
                              [&] { return keep_text(given(problem)->problem.value_text(variable, value)); });
}

becc_solver* becc_solver_new(const becc_problem* problem, uint64_t seed, unsigned threads) {
  return becc_solver_new_within(problem, seed, threads, becc::SolverOptions().count_memory);
}

becc_solver* becc_solver_new_within(const becc_problem* problem, uint64_t seed, unsigned threads,
                                    uint64_t count_memory) {
  return guarded<becc_solver*>(nullptr, [&] {
    return new becc_solver{becc::Solver(given(problem)->problem,
                                        {.seed = seed, .threads = threads, .count_memory = count_memory}),
                           problem->problem.variable_count()};
  });
}

void becc_solver_free(becc_solver* solver) { delete solver; }

int becc_assume(becc_solver* solver, size_t variable, int64_t value, int equal) {
  return code_of([&] { given(solver)->solver.assume({variable, value, equal != 0}); });
}

int becc_retract(becc_solver* solver, size_t variable, int64_t value, int equal) {
  return code_of([&] { return given(solver)->solver.retract({variable, value, equal != 0}); });
}

int becc_restrict_to(becc_solver* solver, size_t variable, int64_t low, int64_t high) {
  return code_of([&] { given(solver)->solver.restrict_to({variable, low, high}); });
}

int becc_retract_all(becc_solver* solver) {
  return code_of([&] { given(solver)->solver.retract_all(); });
}

int becc_set_limits(becc_solver* solver, double seconds, uint64_t nodes, uint64_t fails) {
  return code_of([&] { given(solver)->solver.set_limits({seconds, nodes, fails}); });
}

void becc_interrupt(becc_solver* solver) {
  if (solver != nullptr) solver->solver.interrupt();
}

void becc_cancel_interrupt(becc_solver* solver) {
  if (solver != nullptr) solver->solver.cancel_interrupt();
}

int becc_statistics(const becc_solver* solver, uint64_t* nodes, uint64_t* fails) {
  return code_of([&] {
    const becc::Statistics statistics = given(solver)->solver.statistics();
    *given(nodes) = statistics.nodes;
    *given(fails) = statistics.fails;
  });
}

int becc_solve(becc_solver* solver, const int64_t** values) {
  return code_of([&] {
    solver->answer = given(solver)->solver.solve();
    if (values != nullptr) *values = solver->answer.values.data();
    return solver->answer.status;
  });
}

int becc_enumerate(becc_solver* solver, becc_solution_callback callback, void* context, uint64_t* count) {
  return code_of([&] {
    becc::Solver::SolutionCallback forward;
    if (callback != nullptr) {
      forward = [&](std::span<const becc::Value> values) {
        return callback(values.data(), values.size(), context) != 0;
      };
    }
    const becc::Enumeration result = given(solver)->solver.enumerate(forward);
    if (count != nullptr) *count = result.solutions;
    if (!result.complete) return becc::Status::kUnknown;
    return result.solutions > 0 ? becc::Status::kSatisfiable : becc::Status::kUnsatisfiable;
  });
}

int becc_optimize(becc_solver* solver, int sense, size_t variable, const int64_t* better_than,
                  const int64_t* start, becc_better_callback callback, void* context) {
  return code_of([&] {
    if (sense < BECC_NO_OBJECTIVE || sense > BECC_MAXIMIZE)
      throw becc::Error(becc::Error::Kind::kUsage, "there is no sense number " + std::to_string(sense));
    becc::Optimization request = given(solver)->settings;
    if (sense != BECC_NO_OBJECTIVE)
      request.objective = {variable,
                           sense == BECC_MINIMIZE ? becc::Sense::kMinimize : becc::Sense::kMaximize};
    if (better_than != nullptr) request.better_than = *better_than;
    if (start != nullptr) request.start.assign(start, start + given(solver)->variables);
    request.on_solution = [&](const becc::Optimum& better) {
      return callback == nullptr ||
             callback(better.values.data(), better.values.size(), better.cost, context) != 0;
    };
    return (solver->optimum = given(solver)->solver.optimize(request)).status;
  });
}

int becc_set_gaps(becc_solver* solver, int64_t absolute, double relative) {
  return code_of([&] {
    if (absolute < 0 || !(relative >= 0))
      throw becc::Error(becc::Error::Kind::kUsage, "a gap cannot be negative");
    given(solver)->settings.absolute_gap = absolute;
    solver->settings.relative_gap = relative;
  });
}

int becc_set_log(becc_solver* solver, becc_log_callback callback, void* context) {
  return code_of([&] {
    given(solver)->settings.on_improvement = nullptr;
    if (callback == nullptr) return;
    solver->settings.on_improvement = [=](const becc::Improvement& step) {
      callback(step.is_solution ? 1 : 0, step.cost ? &*step.cost : nullptr,
               step.bound ? &*step.bound : nullptr, step.worker, step.thread, context);
    };
  });
}

int becc_best(const becc_solver* solver, const int64_t** values, int64_t* cost) {
  return code_of([&] {
    if (given(solver)->optimum.status != becc::Status::kSatisfiable)
      throw becc::Error(becc::Error::Kind::kUsage, "becc_optimize has found no solution");
    *given(values) = solver->optimum.values.data();
    *given(cost) = solver->optimum.cost;
    return solver->optimum.is_proved();
  });
}

int becc_bound(const becc_solver* solver, int64_t* bound) {
  return code_of([&] {
    *given(bound) = given(solver)->optimum.bound.value_or(0);
    return solver->optimum.bound.has_value();
  });
}

int becc_propagate(becc_solver* solver) {
  return code_of([&] { return (solver->domains = given(solver)->solver.propagate()).status; });
}

int becc_valid_domains(becc_solver* solver) {
  return code_of([&] { return (solver->domains = given(solver)->solver.valid_domains()).status; });
}

int becc_domain(const becc_solver* solver, size_t variable, const int64_t** values, size_t* count) {
  return code_of([&] {
    const std::vector<becc::Value>& domain = item_of(given(solver)->domains.values, variable);
    *given(values) = domain.data();
    *given(count) = domain.size();
  });
}

int becc_valid_ranges(becc_solver* solver) {
  return code_of([&] { return (solver->ranges = given(solver)->solver.valid_ranges()).status; });
}

int becc_valid_range(const becc_solver* solver, size_t variable, size_t index, int64_t* low, int64_t* high,
                     int* exact) {
  return code_of([&] {
    const bool found = read_range(item_of(given(solver)->ranges.ranges, variable), index, low, high);
    *given(exact) = solver->ranges.exact[variable] ? 1 : 0;
    return found;
  });
}

int becc_conflict(becc_solver* solver, size_t* count) {
  return code_of([&] {
    solver->conflict = given(solver)->solver.conflict();
    *given(count) = solver->conflict.assumptions.size();
    return solver->conflict.status;
  });
}

int becc_conflict_member(const becc_solver* solver, size_t index, size_t* variable, int64_t* value,
                         int* equal) {
  return code_of([&] {
    const becc::Assumption& member = item_of(given(solver)->conflict.assumptions, index);
    *given(variable) = member.variable;
    *given(value) = member.value;
    *given(equal) = member.equal ? 1 : 0;
  });
}

int becc_conflict_rules(becc_solver* solver, size_t* count) {
  return code_of([&] {
    if (given(solver)->conflict.status != becc::Status::kUnsatisfiable)
      throw becc::Error(becc::Error::Kind::kUsage, "becc_conflict has found no conflict");
    solver->rules = solver->solver.rules_against(solver->conflict.assumptions);
    *given(count) = solver->rules.rules.size();
    return solver->rules.status;
  });
}

int becc_rule(const becc_solver* solver, size_t index, const char** file, uint32_t* line) {
  return code_of([&] {
    const becc::SourceRule& rule = item_of(given(solver)->rules.rules, index);
    *given(file) = rule.file.c_str();
    *given(line) = rule.line;
  });
}

int becc_count(becc_solver* solver, const char** solutions) {
  return code_of([&] {
    given(solutions);
    return keep_count(solver, given(solver)->solver.count(), solutions);
  });
}

int becc_value_counts(becc_solver* solver, const char** total) {
  return code_of([&] {
    solver->value_counts = given(solver)->solver.value_counts();
    if (total != nullptr) *total = (solver->count = solver->value_counts.total().text()).c_str();
    return solver->value_counts.status();
  });
}

int becc_value_count(becc_solver* solver, size_t variable, int64_t value, const char** solutions) {
  return code_of([&] {
    const std::vector<becc::CountedRange> ranges = given(solver)->value_counts.of(variable);
    const auto found = std::ranges::lower_bound(ranges, value, {}, &becc::CountedRange::high);
    if (found == ranges.end() || found->low > value)
      throw becc::Error(becc::Error::Kind::kUsage, "becc_value_counts has no count for that value");
    *given(solutions) = (solver->value_count = found->each.text()).c_str();
  });
}

int becc_sample(becc_solver* solver, uint64_t seed, becc_solution_callback callback, void* context) {
  return code_of([&] { return given(solver)->solver.sample(seed, forwarding_to(callback, context)); });
}

int becc_cheapest(becc_solver* solver, const becc_price* prices, size_t count) {
  return code_of(
      [&] { return (solver->optimum = given(solver)->solver.cheapest(price_list(prices, count))).status; });
}

int becc_ranking(becc_solver* solver, const becc_price* prices, size_t count, size_t wanted,
                 becc_better_callback callback, void* context) {
  return code_of([&] {
    given(callback);
    const becc::Ranking ranking = given(solver)->solver.ranking(price_list(prices, count), wanted);
    for (const becc::Optimum& each : ranking.best) {
      if (callback(each.values.data(), each.values.size(), each.cost, context) == 0) break;
    }
    return ranking.status;
  });
}

becc_solver* becc_solver_new_with_budget(const becc_problem* problem, uint64_t seed, unsigned threads,
                                         const becc_price* prices, size_t count, int64_t most) {
  return guarded<becc_solver*>(nullptr, [&] {
    const becc::SolverOptions options{
        .seed = seed, .threads = threads, .budget = becc::Budget{price_list(prices, count), most}};
    return new becc_solver{becc::Solver(given(problem)->problem, options), problem->problem.variable_count()};
  });
}

int becc_stored_prices(const becc_problem* problem, const char* list, becc_price_callback callback,
                       void* context) {
  return code_of([&] {
    const becc::DecimalPrices stored = given(problem)->problem.prices(given(list));
    for (const auto [variable, value, amount] : stored.prices) {
      const becc_price price{variable, value, amount};
      given(callback)(&price, stored.places, context);
    }
  });
}

int becc_count_over(becc_solver* solver, const size_t* variables, size_t count, const char** solutions) {
  return code_of([&] {
    given(solutions);
    return keep_count(solver, given(solver)->solver.count_over(items_at(variables, count)), solutions);
  });
}

int becc_sample_over(becc_solver* solver, const size_t* variables, size_t count, uint64_t seed,
                     becc_solution_callback callback, void* context) {
  return code_of([&] {
    return given(solver)->solver.sample_over(items_at(variables, count), seed,
                                             forwarding_to(callback, context));
  });
}

int becc_concrete_variables(const becc_problem* problem, size_t* variables, size_t* count) {
  return code_of([&] {
    const std::vector<size_t> concrete = given(problem)->problem.concrete_variables();
    std::ranges::copy(concrete, given(variables));
    *given(count) = concrete.size();
  });
}

int becc_cover(becc_solver* solver, unsigned strength, const size_t* variables, size_t count,
               int shrinks_until_stopped, becc_solution_callback callback, void* context) {
  return code_of([&] {
    const becc::Solver::SolutionCallback visit = forwarding_to(callback, context);
    becc::Covering request{strength, std::nullopt, shrinks_until_stopped != 0};
    if (variables != nullptr) request.variables.emplace(variables, variables + count);
    const becc::CoveringSample sample = given(solver)->solver.cover(request);
    for (const std::vector<becc::Value>& product : sample.products) {
      if (!visit(product)) break;
    }
    return sample.status;
  });
}

int becc_correction(becc_solver* solver, size_t* count) {
  return code_of([&] {
    solver->conflict = given(solver)->solver.correction();
    *given(count) = solver->conflict.assumptions.size();
    return solver->conflict.status;
  });
}

const char* becc_rule_text(const becc_problem* problem, const char* file, uint32_t line) {
  return guarded<const char*>(nullptr, [&] {
    return keep_text(given(problem)->problem.rule_text({given(file), line}));
  });
}

int becc_health(becc_solver* solver, becc_finding_callback callback, void* context) {
  return code_of([&] {
    const auto tell = [own = given(callback), context](const becc_finding& finding) {
      own(&finding, context);
    };
    const becc::HealthReport report = given(solver)->solver.health();
    for (const auto [variable, low, high] : report.dead) tell({BECC_DEAD, variable, low, high});
    for (const becc::Assumption& each : report.forced)
      tell({BECC_FORCED, each.variable, each.value, each.value});
    for (const size_t variable : report.falsely_optional) tell({BECC_FALSELY_OPTIONAL, variable, 1, 1});
    for (size_t set = 0; set < report.together.size(); ++set) {
      for (const becc::Assumption& each : report.together[set])
        tell({BECC_TOGETHER, each.variable, each.value, each.value, set});
    }
    for (const auto& [file, line] : report.redundant_rows)
      tell({.kind = BECC_REDUNDANT_ROW, .file = file.c_str(), .line = line});
    for (const auto& [file, line] : report.redundant_rules)
      tell({.kind = BECC_REDUNDANT_RULE, .file = file.c_str(), .line = line});
    if (report.status == becc::Status::kSatisfiable && !report.has_checked_rules)
      tell({BECC_RULES_UNCHECKED});
    return report.status;
  });
}
