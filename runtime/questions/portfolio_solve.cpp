// How a portfolio finds one solution, or proves that there is none.
#include "runtime/parameters/parameters.hpp"
#include "runtime/questions/portfolio.hpp"
#include "runtime/questions/walk_interleaving.hpp"

namespace becc::rt {
namespace {

Status status_of(Search::End end) {
  if (end == Search::End::kStopped) return Status::kUnknown;
  return end == Search::End::kEnough ? Status::kSatisfiable : Status::kUnsatisfiable;
}

bool take_one() { return false; }

}  // namespace

struct Portfolio::Race {
  std::optional<WalkInterleaving::Shared> walk;
  std::atomic<bool> ends_in_parts = false;
};

Status Portfolio::solve_alone(const Decisions& assumptions, const std::function<Decision()>& suggest) {
  // A search that propagation settles never asks, and a query may make a long series of those.
  if (should_stop(*workers_.front(), 1)) return Status::kUnknown;
  return status_of(
      leader().run(assumptions, {take_one, [&] { return should_stop(*workers_.front(), 1); }, {}, suggest}));
}

/// Whoever names a propagator or an order, or counts nodes, wants that search alone.
bool Portfolio::may_walk() const {
  const SolverOptions& options = this->options();
  return !model_.image().walk.empty() && !options.paper && !(options.plan && options.plan->is_strict) &&
         options.propagation == Propagation::kAuto && options.var_order == VarOrder::kAuto &&
         limits_.nodes == 0 && limits_.fails == 0;
}

/// Searches that do not learn repeat each other's work. But parts end the restarts, so they wait until the
/// end of the tree is in sight.
bool Portfolio::should_divide(const Worker& worker, double first_progress) const {
  const Search& search = worker.search;
  const uint64_t fails = search.statistics().fails - worker.at_start.fails;
  return workers_.size() > 1 && worker.thread == 0 && !worker.options.paper && !search.engine().learns() &&
         fails > 0 && fails % params.divide_check_fails == 0 &&
         search.progress() >= first_progress + params.divide_progress;
}

Search::End Portfolio::run_in_race(Worker& worker, const Decisions& assumptions, Race& race) {
  Search& search = worker.search;
  std::optional<WalkInterleaving> interleaving;
  if (!search.engine().establish(assumptions)) return Search::End::kExhausted;
  if (race.walk) interleaving.emplace(search, *race.walk);
  const double first_progress = search.progress();
  const std::function<bool()> is_over = [&] { return should_stop(worker, workers_.size()); };
  bool is_settled = false;
  const auto at_each_node = [&] {
    is_settled = interleaving && interleaving->take_turn(is_over);
    if (should_divide(worker, first_progress) && (!interleaving || interleaving->favours_search()))
      race.ends_in_parts = true;
    return is_settled || is_over() || race.ends_in_parts.load(std::memory_order_relaxed);
  };
  const Search::End end = search.run(assumptions, {take_one, at_each_node});
  if (!interleaving) return end;
  worker.beside_search = sum_of(worker.beside_search, interleaving->statistics());
  if (!is_settled) return end;
  const std::optional<Decisions>& solution = interleaving->solution();
  if (!solution) return Search::End::kExhausted;
  // Only tries that do not match the file's edges could fail this.
  const Search::End checked = search.run(joined(assumptions, *solution), {take_one, is_over});
  return checked == Search::End::kExhausted ? search.run(assumptions, {take_one, is_over}) : checked;
}

Status Portfolio::solve(const Decisions& assumptions, const Visitor& visit) {
  std::atomic<Status> answer = Status::kUnknown;
  Race race;
  try {
    // The threads may have learned different things, and must yet walk the same tree.
    if (may_walk() && leader().engine().establish(assumptions))
      race.walk.emplace(model_.image(), leader().domains(), workers_.size());
  } catch (const Stopped&) {
    return Status::kUnknown;
  }
  on_all_threads([&](Worker& worker) {
    const Status own = status_of(run_in_race(worker, assumptions, race));
    if (own == Status::kUnknown) return;
    stop_.finish();
    if (answer.exchange(own) == Status::kUnknown && own == Status::kSatisfiable)
      visit(worker.search.domains());
  });
  if (stop_.is_finished() || !race.ends_in_parts) return answer;
  const Enumeration parts = enumerate(assumptions, [&](const Domains& domains) {
    visit(domains);
    return false;
  });
  if (parts.solutions > 0) return Status::kSatisfiable;
  return parts.complete ? Status::kUnsatisfiable : Status::kUnknown;
}

}  // namespace becc::rt
