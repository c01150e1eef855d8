#include "tools/cli/flatzinc_run.hpp"

#include <chrono>
#include <iostream>
#include <thread>

#include "backend/compile.hpp"
#include "frontend/flatzinc/flatzinc.hpp"
#include "frontend/text/unicode.hpp"
#include "runtime/parameters/parameters.hpp"
#include "tools/cli/allocator.hpp"
#include "tools/cli/flatzinc_search.hpp"
#include "tools/cli/gap_flags.hpp"
#include "tools/cli/stop_signals.hpp"

namespace becc::cli {
namespace {

/// Adds the seconds of its life to a total.
class Stopwatch {
 public:
  explicit Stopwatch(double& total) : total_(total) {}
  Stopwatch(const Stopwatch&) = delete;
  Stopwatch& operator=(const Stopwatch&) = delete;
  ~Stopwatch() { total_ += std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count(); }

 private:
  double& total_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

bool print(const std::string& text) {
  const UninterruptedOutput whole;
  note_last_words("");
  return static_cast<bool>(std::cout << text << std::flush);
}

unsigned threads_of(const CommandLine& command) {
  constexpr unsigned kMax = 1024;
  const auto wanted = static_cast<unsigned>(command.integer("parallel", 0, kMax).value_or(1));
  return wanted > 0 ? wanted : std::clamp(std::thread::hardware_concurrency(), 1U, kMax);
}

std::vector<size_t> variables_in(std::span<const ShownItem> shown) {
  std::vector<size_t> variables;
  for (const ShownItem& item : shown) {
    for (const Expr& cell : item.cells) {
      if (cell.is_variable()) variables.push_back(cell.id());
    }
  }
  return variables;
}

}  // namespace

FlatZincRun::FlatZincRun(const CommandLine& command)
    : command_(command),
      options_{.seed = std::strtoull(command.text("random-seed").value_or("0").c_str(), nullptr, 10),
               .threads = threads_of(command)} {
  Optimization checked;
  read_gaps(command, checked);
  if (const uint64_t most = command.integer("num-solutions").value_or(0); most > 0) max_solutions_ = most;
}

void FlatZincRun::answer(const std::string& file) {
  tune_allocator();
  file_ = file == "-" ? "<stdin>" : file;
  {
    const Stopwatch watch(figures_.init_seconds);
    text_ = in_file(file_, [&] { return to_plain_text(decompress(Bytes::read(file))).bytes; });
  }
  End end = search(compile_model());
  while (end == End::kComplete && !confinement_->proves()) end = search_wider_ranges();
  finish(end);
}

Problem FlatZincRun::compile_model() {
  const Stopwatch watch(figures_.init_seconds);
  CompileOptions compiling;
  const MemoryLimit limit(compiling.memory_limit);
  const bool is_first = !confinement_;
  Instance instance = in_file(file_, [&] {
    flatzinc::Program program = flatzinc::parse(text_->view());
    if (is_first) confinement_.emplace(program);
    cut_warning_ = flatzinc::cut_of(*confinement_, program).second;
    return flatzinc::instance_of(std::move(program), *confinement_);
  });
  if (cut_warning_.empty()) text_.reset();
  instance.files = {{file_, 0}};
  directives_ = instance.directives;
  std::set<std::string> ignored;
  options_.plan = plan_of(directives_, command_.has("free-search"), ignored);
  if (is_first) warn_of_ignored_annotations(ignored);
  compiling.wants_one_solution = any_best_solution_will_do(instance.objective.has_value());
  return Problem::from_memory(
      compile(Unit{.instance = std::move(instance), .ir = std::monostate()}, compiling));
}

/// A fixed search and a warm start name particular solutions, and so do the boxes around unbounded variables.
bool FlatZincRun::any_best_solution_will_do(bool optimizes) const {
  const auto is_warm_start = [](const SearchHint& hint) { return !hint.start.empty(); };
  return (optimizes || (!command_.has("all-solutions") && !command_.has("num-solutions"))) &&
         !(options_.plan && options_.plan->is_strict) &&
         std::ranges::none_of(directives_.search, is_warm_start) && directives_.unbounded.empty();
}

void FlatZincRun::warn_of_ignored_annotations(const std::set<std::string>& choices) {
  for (const std::string& name : choices) directives_.ignored.emplace_back(name, directives_.solve_line);
  std::set<std::string_view> told;
  for (const auto& [name, line] : directives_.ignored) {
    if (told.insert(name).second)
      command_.report("warning: the annotation " + quote(name) + " is ignored", line);
  }
}

bool FlatZincRun::must_stop() const {
  return stop_was_signalled() || figures_.solutions >= max_solutions_ || !std::cout;
}

FlatZincRun::End FlatZincRun::search_wider_ranges() {
  const std::string too_narrow = cut_warning_;
  if (must_stop()) return End::kStopped;
  try {
    if (confinement_->widen()) return search(compile_model());
  } catch (const InputError& error) {
    if (error.kind() != InputError::Kind::kUnsupported) throw;
    figures_.bound.reset();
  }
  command_.report("warning: no proof, as " + too_narrow);
  return End::kStopped;
}

FlatZincRun::End FlatZincRun::search(const Problem& problem) {
  const Stopwatch watch(figures_.solve_seconds);
  if (!problem.sense() && !command_.has("all-solutions") && !command_.has("num-solutions"))
    max_solutions_ = 1;
  Solver solver(problem, options_);
  const InterruptOnSignal interrupter(solver);
  std::optional<End> end = search_near_zero(problem, solver);
  if (!end) {
    end = problem.sense() ? optimize(solver) : satisfy(solver);
    keep_bound_if_proved();
  }
  figures_.add(problem, solver);
  return *end;
}

/// Search starts at a variable's least value, and propagation can converge slowly from there. So short
/// searches in small boxes go first, unless annotations fix the order. Returns nothing if the run must go on.
std::optional<FlatZincRun::End> FlatZincRun::search_near_zero(const Problem& problem, Solver& solver) {
  constexpr std::array<Value, 3> kRadii = {0, 16, 4096};
  std::vector<size_t> variables;
  for (const size_t place : confinement_->bottomless()) {
    if (const Expr& term = directives_.unbounded[place]; term.is_variable()) variables.push_back(term.id());
  }
  if (variables.empty() || (options_.plan && options_.plan->is_strict) ||
      std::exchange(has_tried_boxes_, true))
    return std::nullopt;
  for (const Value radius : kRadii) {
    for (const size_t variable : variables) {
      const Value centre = std::min<Value>(problem.declared_domain(variable).back().high, 0);
      solver.restrict_to({variable, centre - radius, centre + radius});
    }
    const End end = search_while_it_pays(problem, solver);
    solver.retract_all();
    figures_.bound.reset();
    if (end == End::kEndless) return end;
    if (must_stop()) return End::kStopped;
  }
  return std::nullopt;
}

/// Each round that finds a solution earns a longer one.
FlatZincRun::End FlatZincRun::search_while_it_pays(const Problem& problem, Solver& solver) {
  End end = End::kStopped;
  std::optional<uint64_t> known;
  for (uint64_t fails = params.unbounded_first_fails;
       end == End::kStopped && !must_stop() && known != figures_.solutions;
       fails *= params.unbounded_growth) {
    known = figures_.solutions;
    solver.set_limits({.fails = fails});
    end = problem.sense() ? optimize(solver) : satisfy(solver);
  }
  solver.set_limits({});
  return end;
}

std::vector<Value> FlatZincRun::unbounded_values(std::span<const Value> values) const {
  std::vector<Value> own;
  own.reserve(directives_.unbounded.size());
  for (const Expr& term : directives_.unbounded) own.push_back(evaluate(term, values));
  return own;
}

FlatZincRun::End FlatZincRun::satisfy(Solver& solver) {
  const bool may_widen = !cut_warning_.empty();
  const auto show = [&](std::span<const Value> values) {
    const std::string text = solution_text(directives_.shown, values);
    if (may_widen && !printed_.insert(text).second) return true;
    if (may_widen) confinement_->note_shown(unbounded_values(values));
    return print(text) && ++figures_.solutions < max_solutions_;
  };
  if (max_solutions_ > 1)
    return solver.enumerate_over(variables_in(directives_.shown), show).complete ? End::kComplete
                                                                                 : End::kStopped;
  const Answer found = solver.solve();
  if (found.status == Status::kSatisfiable) show(found.values);
  return found.status == Status::kUnsatisfiable ? End::kComplete : End::kStopped;
}

FlatZincRun::End FlatZincRun::optimize(Solver& solver) {
  const bool shows_each =
      command_.has("all-solutions") || command_.has("intermediate") || command_.has("num-solutions");
  const bool may_be_unbounded = confinement_->may_be_unbounded();
  Optimization request{.better_than = figures_.objective};
  if (options_.plan && options_.plan->is_strict) {
    // In steps of 1, branch and bound would never reach the end of an unbounded objective's range.
    request.strategies = {.guidance = false,
                          .favoured_values = false,
                          .probing = may_be_unbounded,
                          .neighbourhoods = !options_.plan->neighbourhoods.empty(),
                          .cores = false,
                          .jumps = false,
                          .relaxation = false};
  }
  // The bound of a model whose ranges were cut says nothing of what lies beyond them.
  if (cut_warning_.empty()) read_gaps(command_, request);
  if (command_.has("verbose")) request.on_improvement = improvement_log("% ");
  bool is_unbounded = false;
  Value last_tested = 0;  // the test reads the whole model, so it waits until the cost has doubled
  request.on_solution = [&](const Optimum& better) {
    const std::string text = solution_text(directives_.shown, better.values);
    if (!shows_each) note_last_words(best_ = text);
    ++figures_.solutions;
    if (may_be_unbounded && std::abs(better.cost) / 2 >= last_tested) {
      last_tested = std::abs(better.cost);
      is_unbounded = confinement_->is_unbounded(unbounded_values(better.values));
    }
    return (!shows_each || print(text)) && figures_.solutions != max_solutions_ && !is_unbounded;
  };
  const Optimum optimum = solver.optimize(request);
  if (optimum.status == Status::kSatisfiable) {
    figures_.objective = optimum.cost;
    if (is_unbounded || (may_be_unbounded && confinement_->is_unbounded(unbounded_values(optimum.values))))
      return End::kEndless;
  }
  const bool is_complete = optimum.is_proved() || optimum.status == Status::kUnsatisfiable;
  figures_.bound = is_complete ? figures_.objective : optimum.bound;
  return is_complete ? End::kComplete : End::kStopped;
}

/// A bound says that nothing better exists, which takes the same proof as an optimum.
void FlatZincRun::keep_bound_if_proved() {
  if (!figures_.bound) return;
  confinement_->ask_for_better_than(*figures_.bound);
  if (!confinement_->proves()) figures_.bound.reset();
}

void FlatZincRun::finish(End end) {
  std::string text = best_;
  if (end == End::kEndless) {
    text = kUnbounded;
    figures_.bound.reset();
  } else if (end == End::kComplete) {
    text += figures_.solutions > 0 ? kSearchComplete : kUnsatisfiable;
  } else if (figures_.solutions == 0) {
    text = kUnknown;
  }
  figures_.is_finished = end != End::kStopped;
  print(text + (command_.has("statistics") ? statistics_text(figures_) : ""));
}

}  // namespace becc::cli
