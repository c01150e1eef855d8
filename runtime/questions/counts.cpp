#include "runtime/questions/counts.hpp"

#include "runtime/counting/component_counter.hpp"
#include "runtime/questions/enumeration.hpp"
#include "runtime/questions/solve.hpp"
#include "runtime/questions/walk_worker.hpp"

namespace becc::rt {
namespace {

/// The counter as a worker beside an enumeration. It asks for a small share, or nearly all while it
/// accounts for solutions faster.
class CounterWorker {
 public:
  CounterWorker(Portfolio& portfolio, Translated assumed, const Projection* projection)
      : portfolio_(portfolio),
        assumed_(std::move(assumed)),
        projection_(projection),
        scope_(portfolio.main_thread()) {}

  [[nodiscard]] static Share share() { return {1, 1 / params.count_max_share, params.count_max_share}; }

  Progress advance(uint64_t work, const EnumerationProgress& enumeration) {
    const uint64_t first_turn = params.count_base_work + set_up_work(portfolio_.model().image());
    // With few solutions the work is refutation, at which search is better.
    if (enumeration.solutions <= params.count_few_solutions) first_work_ = enumeration.work;
    if (!counter_ && !enumeration.only_waits && enumeration.work - first_work_ < first_turn)
      return {.wanted_share = 1};
    // The first turn is long enough to reach some solutions.
    const uint64_t spent = count_for(counter_ ? work : std::max(work, first_turn));
    return {.work = spent, .wanted_share = counter_ ? wanted_share(enumeration) : 1};
  }

  [[nodiscard]] bool is_done() const { return counter_ && counter_->is_done(); }
  [[nodiscard]] Integer count() const { return counter_ ? counter_->count() : 0; }

 private:
  uint64_t count_for(uint64_t work) try {
    const Model& model = portfolio_.model();
    if (!counter_)
      counter_.emplace(model, portfolio_.options(), assumed_.decisions, filter_of(model.image(), assumed_),
                       false, portfolio_.stop(), projection_);
    const uint64_t before = counter_->work();
    while (counter_->work() - before < work) {
      counter_->step();
      if (!scope_.should_stop(counter_->statistics()) && !counter_->is_done()) continue;
      portfolio_.stop().finish();
      break;
    }
    return counter_->work() - before;
  } catch (const Stopped&) {
    portfolio_.stop().finish();
    return 0;
  }

  [[nodiscard]] double wanted_share(const EnumerationProgress& enumeration) const {
    const uint64_t work = enumeration.work - first_work_;
    const Integer to_beat = Integer(enumeration.solutions) * counter_->work() * params.count_margin *
                            portfolio_.size() / (work + 1);
    if (enumeration.only_waits || counter_->count() > to_beat) return params.count_max_share;
    if (counter_->promise() > to_beat) return params.count_promising_share;
    // Solutions that come so cheaply differ in variables that nothing restricts, which the counter will
    // multiply.
    return work < params.count_free_solution_work * enumeration.solutions ? 1 : 0;
  }

  Portfolio& portfolio_;
  Translated assumed_;
  const Projection* projection_;
  SearchThread::StatisticsScope scope_;
  std::optional<ComponentCounter> counter_;
  uint64_t first_work_ = 0;  // of the enumeration, when it had few solutions
};

/// The walk as a worker beside an enumeration.
class CountingWalk {
 public:
  /// The leader has established the assumptions.
  explicit CountingWalk(Portfolio& portfolio)
      : portfolio_(portfolio),
        shared_(portfolio.model().image(), portfolio.leader().domains(), 1),
        walk_(portfolio.leader(), shared_, WalkWorker::Goal::kCount) {}
  CountingWalk(const CountingWalk&) = delete;
  CountingWalk& operator=(const CountingWalk&) = delete;
  ~CountingWalk() { SearchThread::StatisticsScope(portfolio_.main_thread()).update(walk_.statistics()); }

  /// It visits each value of an auxiliary variable, so the declared ones must determine those.
  static bool suits(const Image& image) {
    return std::ranges::all_of(image.walk, [&](Node node) {
      return node < image.meta.originals || std::ranges::count(image.determined, node) > 0;
    });
  }

  Progress advance(uint64_t work, const EnumerationProgress& /*enumeration*/) {
    bool is_over = false;
    const Progress progress =
        walk_.advance(work, [&] { return is_over = portfolio_.main_thread().should_stop(1); });
    if (is_over || walk_.has_settled()) portfolio_.stop().finish();
    return progress;
  }

  [[nodiscard]] const WalkWorker& walk() const { return walk_; }

 private:
  Portfolio& portfolio_;
  WalkWorker::Shared shared_;
  WalkWorker walk_;
};

}  // namespace

Filter filter_of(const Image& image, const Translated& assumed) {
  Filter filter(image.variable_nodes());
  for (const Decision& decision : assumed.decisions) filter.apply(decision, image);
  for (const auto [bound, value] : assumed.exclusions) filter.exclude(bound, value);
  return filter;
}

CountAnswer count_by_search(const Model& model, Portfolio& portfolio, const Subproblem& assumed,
                            const Projection* projection) {
  const std::optional<Translated> prepared = portfolio.prepare(assumed);
  if (!prepared) return {{}, true};
  CounterWorker counter(portfolio, translate(model.image(), assumed).value(), projection);
  std::vector<EnumerationCompanion> companions;
  if (!portfolio.options().paper)
    companions.push_back({CounterWorker::share(), std::bind_front(&CounterWorker::advance, &counter)});
  std::optional<CountingWalk> walker;
  try {
    if (projection == nullptr && may_walk(portfolio) && CountingWalk::suits(model.image()) &&
        portfolio.leader().engine().establish(prepared->decisions))
      companions.push_back(
          {WalkWorker::share(), std::bind_front(&CountingWalk::advance, &walker.emplace(portfolio))});
  } catch (const Stopped&) {
    return {{}, false};
  }
  const Enumeration visited = enumerate_solutions(portfolio, prepared->decisions, {}, projection, companions);
  if (visited.complete) return {to_natural(visited.solutions), true};
  const uint64_t listed = std::max(visited.solutions, walker ? walker->walk().count() : 0);
  return {to_natural(std::max<Integer>(counter.count(), listed)),
          counter.is_done() || (walker && walker->walk().has_settled())};
}

Tracing trace_solutions(const Model& model, Portfolio& portfolio, const Subproblem& assumed,
                        uint64_t max_work, const Projection* projection) try {
  const std::optional<Translated> prepared = portfolio.prepare(assumed);
  const Status status = prepared ? solve_alone(portfolio, prepared->decisions) : Status::kUnsatisfiable;
  if (status == Status::kUnknown) return {Tracing::End::kStopped};
  if (status == Status::kUnsatisfiable) return {Tracing::End::kDone, GraphRecords::of_nothing()};
  const Translated plain = translate(model.image(), assumed).value();
  ComponentCounter counter(model, portfolio.options(), plain.decisions, filter_of(model.image(), plain), true,
                           portfolio.stop(), projection);
  for (SearchThread::StatisticsScope scope(portfolio.main_thread()); !counter.is_done(); counter.step()) {
    if (scope.should_stop(counter.statistics())) return {Tracing::End::kStopped};
    if (counter.is_out_of_room() || counter.work() > max_work) return {Tracing::End::kTooLarge};
  }
  return {Tracing::End::kDone, std::move(counter).graph()};
} catch (const Stopped&) {
  return {Tracing::End::kStopped};
}

}  // namespace becc::rt
