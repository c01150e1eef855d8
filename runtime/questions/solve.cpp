#include "runtime/questions/solve.hpp"

#include "runtime/questions/enumeration.hpp"
#include "runtime/questions/jump_worker.hpp"
#include "runtime/questions/lp_worker.hpp"
#include "runtime/questions/walk_worker.hpp"
#include "runtime/search/first_schedule.hpp"
#include "runtime/workers/worker.hpp"

namespace becc::rt {
namespace {

Status status_of(Search::End end) {
  if (end == Search::End::kStopped) return Status::kUnknown;
  return end == Search::End::kEnough ? Status::kSatisfiable : Status::kUnsatisfiable;
}

bool take_one() { return false; }

/// Whoever names an order, or counts nodes, wants that search alone.
bool wants_search_alone(Portfolio& portfolio) {
  const SolverOptions& options = portfolio.options();
  return options.paper || (options.plan && options.plan->is_strict) || options.var_order != VarOrder::kAuto ||
         portfolio.limits().limits_search();
}

/// By dispatching, feasibility jump or the linear relaxation.
bool may_guess(Portfolio& portfolio, const Decisions& assumptions) {
  return !portfolio.model().image().is_led_by_tables() && assumptions.empty() &&
         !wants_search_alone(portfolio);
}

/// What the threads share.
struct Race {
  const Decisions& assumptions;
  size_t threads;
  StopCondition& stop;
  bool may_guess;
  std::optional<WalkWorker::Shared> walk = {};
  std::atomic<bool> ends_in_parts = false;
};

/// One thread's part in it: its search, and the walk if there is one.
class Racer {
 public:
  Racer(SearchThread& thread, Race& race) : thread_(thread), search_(thread.search()), race_(race) {}

  [[nodiscard]] const Domains& solution() const {
    return found_aside_ != nullptr ? *found_aside_ : search_.domains();
  }

  Search::End run() {
    if (!search_.engine().establish(race_.assumptions)) return Search::End::kExhausted;
    first_progress_ = search_.progress();
    first_fails_ = search_.statistics().fails;
    if (!race_.walk) {
      if (race_.may_guess && thread_.number() == 0) search_and_dispatch();
      if (race_.may_guess && thread_.number() == 0 && is_paused_) search_with_helpers();
      if (is_paused_) advance_search(UINT64_MAX);
      return end_;
    }
    walk_.emplace(search_, *race_.walk);
    const std::array<Worker, 2> workers = {{
        {{1}, [&](uint64_t work) { return advance_search(work); }},
        {WalkWorker::share(), [&](uint64_t work) { return walk_->advance(work, is_over_); }},
    }};
    interleave(workers, Scheduler(params.walk_slice, 0), [&] { return is_paused_ && !walk_->has_settled(); });
    SearchThread::StatisticsScope(thread_).update(walk_->statistics());
    return walk_->has_settled() ? answer_of_the_walk() : end_;
  }

 private:
  Progress advance_search(uint64_t work) {
    const uint64_t before = search_.work();
    const bool has_started = std::exchange(has_started_, true);
    is_paused_ = false;
    const Search::Hooks hooks{take_one, [&] {
                                if (should_divide()) race_.ends_in_parts = true;
                                return is_over_() || race_.ends_in_parts.load(std::memory_order_relaxed) ||
                                       (is_paused_ = search_.work() - before >= work);
                              }};
    end_ = has_started ? search_.resume(hooks) : search_.run(race_.assumptions, hooks);
    return {search_.work() - before};
  }

  /// Most problems are solved before dispatching would be worth its set-up.
  void search_and_dispatch() try {
    advance_search(params.dispatch_delay + set_up_work(search_.engine().model().image()));
    if (!is_paused_) return;
    has_started_ = false;
    if (!search_.engine().establish({})) return;
    schedule_.emplace(search_.engine(), thread_.options(), &race_.stop);
    found_aside_ = schedule_->complete(nullptr, is_over_);
    SearchThread::StatisticsScope(thread_).update(schedule_->statistics());
    if (found_aside_ == nullptr) return schedule_.reset();
    is_paused_ = false;
    end_ = Search::End::kEnough;
  } catch (const Stopped&) {
    is_paused_ = false;
  }

  /// Feasibility jump and the linear relaxation join in once search has had time to settle an easy problem.
  void search_with_helpers() try {
    const Model& model = search_.engine().model();
    advance_search(params.dispatch_delay + params.jump_satisfy_delay * set_up_work(model.image()));
    if (!is_paused_) return;
    SearchThread::StatisticsScope scope(thread_);
    const auto count = [&](const Progress& progress) {
      scope.update(sum_of(jump_ ? jump_->statistics() : SearchStatistics(),
                          lp_ ? lp_->search().statistics() : SearchStatistics()));
      return progress;
    };
    std::vector<Worker> workers = {{{1}, [&](uint64_t work) { return advance_search(work); }}};
    workers.push_back({{params.jump_satisfy_share, params.jump_satisfy_min_share, params.jump_satisfy_share},
                       [&](uint64_t work) {
                         if (!jump_) jump_.emplace(model, thread_.options(), &race_.stop);
                         return count(jump_->advance(work, is_over_));
                       }});
    if (model.image().is_relaxed && params.lp_max_share > 0)
      workers.push_back(
          {{params.lp_satisfy_share, params.jump_satisfy_min_share, params.lp_satisfy_max_share},
           [&](uint64_t work) {
             if (!lp_) lp_.emplace(model, thread_.options(), &race_.stop);
             return count(lp_->advance(work, is_over_));
           }});
    interleave(workers, Scheduler(params.optimize_first_slice, params.optimize_growth),
               [&] { return is_paused_ && !is_over_() && !take_a_helpers_answer(); });
    is_paused_ = false;
  } catch (const Stopped&) {
    is_paused_ = false;
  }

  bool take_a_helpers_answer() {
    if (jump_ && jump_->solution() != nullptr) {
      found_aside_ = jump_->solution();
      end_ = Search::End::kEnough;
    } else if (lp_ && lp_->end() != Search::End::kStopped) {
      found_aside_ = &lp_->search().domains();
      end_ = lp_->end();
    }
    return found_aside_ != nullptr;
  }

  /// Searches that do not learn repeat each other's work. But parts end the restarts, so they wait until the
  /// end of the tree is in sight.
  [[nodiscard]] bool should_divide() const {
    if (race_.threads == 1 || thread_.number() > 0 || thread_.options().paper || search_.engine().learns())
      return false;
    const uint64_t fails = search_.statistics().fails - first_fails_;
    return fails > 0 && fails % params.divide_check_fails == 0 &&
           search_.progress() >= first_progress_ + params.divide_progress &&
           (!walk_ || walk_->favours_search());
  }

  Search::End answer_of_the_walk() {
    if (!walk_->solution()) return Search::End::kExhausted;
    // Only tries that do not match the file's edges could fail this.
    const Search::End checked =
        search_.run(joined(race_.assumptions, *walk_->solution()), {take_one, is_over_});
    return checked == Search::End::kExhausted ? search_.run(race_.assumptions, {take_one, is_over_})
                                              : checked;
  }

  SearchThread& thread_;
  Search& search_;
  Race& race_;
  std::function<bool()> is_over_ = [this] { return thread_.should_stop(race_.threads); };
  std::optional<WalkWorker> walk_;
  std::optional<FirstSchedule> schedule_;
  std::optional<JumpWorker> jump_;
  std::optional<LpWorker> lp_;
  const Domains* found_aside_ = nullptr;
  double first_progress_ = 0;
  uint64_t first_fails_ = 0;
  bool has_started_ = false;
  bool is_paused_ = true;
  Search::End end_ = Search::End::kStopped;
};

}  // namespace

bool may_walk(Portfolio& portfolio) {
  return !portfolio.model().image().walk.empty() && portfolio.options().propagation == Propagation::kAuto &&
         !wants_search_alone(portfolio);
}

Status solve_alone(Portfolio& portfolio, const Decisions& assumptions,
                   const std::function<Decision()>& suggest) {
  const auto should_stop = [&] { return portfolio.main_thread().should_stop(1); };
  // A search that propagation settles never asks, and a query may make a long series of those.
  if (should_stop()) return Status::kUnknown;
  return status_of(portfolio.leader().run(
      assumptions, {.on_solution = take_one, .should_stop = should_stop, .suggest = suggest}));
}

Status solve_by_portfolio(Portfolio& portfolio, const Decisions& assumptions, const SolutionVisitor& visit) {
  std::atomic<Status> answer = Status::kUnknown;
  Race race{assumptions, portfolio.size(), portfolio.stop(), may_guess(portfolio, assumptions)};
  try {
    // The threads may have learned different things, and must yet walk the same tree.
    if (may_walk(portfolio) && portfolio.leader().engine().establish(assumptions))
      race.walk.emplace(portfolio.model().image(), portfolio.leader().domains(), portfolio.size());
  } catch (const Stopped&) {
    return Status::kUnknown;
  }
  portfolio.on_all_threads([&](SearchThread& thread) {
    Racer racer(thread, race);
    const Status own = status_of(racer.run());
    if (own == Status::kUnknown) return;
    portfolio.stop().finish();
    if (answer.exchange(own) == Status::kUnknown && own == Status::kSatisfiable) visit(racer.solution());
  });
  if (portfolio.stop().is_finished() || !race.ends_in_parts) return answer;
  const Enumeration parts = enumerate_solutions(portfolio, assumptions, [&](const Domains& domains) {
    visit(domains);
    return false;
  });
  if (parts.solutions > 0) return Status::kSatisfiable;
  return parts.complete ? Status::kUnsatisfiable : Status::kUnknown;
}

}  // namespace becc::rt
