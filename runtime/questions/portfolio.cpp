#include "runtime/questions/portfolio.hpp"

#include <cmath>
#include <map>
#include <thread>
#include <utility>
#include "runtime/parameters/parameters.hpp"

namespace becc::rt {
namespace {

constexpr unsigned kMaxThreads = 1024;

/// The first thread runs as a lone one would. The others vary whatever the user left open.
SolverOptions diversified(SolverOptions options, unsigned thread) {
  options.seed += thread;
  if (options.paper || thread < 2) return options;
  if (options.learning == Learning::kAuto)
    options.learning = thread % 2 == 0 ? Learning::kOn : Learning::kOff;
  if (options.var_order == VarOrder::kAuto && thread % 4 == 3) options.var_order = VarOrder::kActivity;
  return options;
}

}  // namespace

void Portfolio::start_limits() {
  stop_.start(limits_.seconds);
  for (const auto& worker : workers_) worker->at_start = worker->search.statistics();
}

bool Portfolio::LimitAccount::should_stop(const SearchStatistics& now) {
  const SearchStatistics more = since(std::exchange(charged_, now), now);
  Worker& leader = *portfolio_.workers_.front();
  leader.beside_search = sum_of(leader.beside_search, more);
  // As if the leader had started that much earlier. Only differences are read, so wrapping does no harm.
  leader.at_start.nodes -= more.nodes;
  leader.at_start.fails -= more.fails;
  return portfolio_.should_stop(leader, 1);
}

Portfolio::Portfolio(const Model& model, const SolverOptions& options, StopCondition& stop)
    : model_(model), stop_(stop) {
  if (options.threads < 1 || options.threads > kMaxThreads) {
    throw Error(Error::Kind::kUsage,
                "the number of threads must be from 1 to " + std::to_string(kMaxThreads));
  }
  for (unsigned thread = 0; thread < options.threads; ++thread) {
    const SolverOptions own = diversified(options, thread);
    workers_.emplace_back(
        new Worker{Search(model, own, options.threads > 1 ? &exchange_ : nullptr, &stop), own, thread});
  }
}

SearchStatistics Portfolio::statistics() const {
  SearchStatistics total;
  for (const auto& worker : workers_)
    total = sum_of(total, sum_of(worker->search.statistics(), worker->beside_search));
  return total;
}

/// Each exclusion is a clause that binds only while the spare range is at most the current epoch, which is
/// then assumed. So what search learns from it stays true, and the next epoch makes it void.
std::optional<Translated> Portfolio::prepare(const Subproblem& assumed) {
  std::optional<Translated> translated = translate(model_.image(), assumed);
  if (!translated || translated->exclusions.empty()) return translated;
  const Node spare = model_.image().first_bound();
  if (translated->exclusions != exclusions_) {
    exclusions_ = translated->exclusions;
    ++epoch_;
    for (const auto& worker : workers_) {
      worker->search.engine().add_premise({at_least(spare, epoch_)});
      for (const Exclusion& exclusion : exclusions_)
        worker->search.engine().add_premise(joined({at_least(spare, epoch_ + 1)}, exclusion.clause()));
    }
  }
  translated->decisions.insert(translated->decisions.begin(), at_most(spare, epoch_));
  return translated;
}

bool Portfolio::should_stop(Worker& worker, size_t sharers) {
  const SearchStatistics& now = worker.search.statistics();
  return has_reached_a_limit(worker, (now.nodes - worker.at_start.nodes) * sharers,
                             (now.fails - worker.at_start.fails) * sharers);
}

bool Portfolio::has_reached_a_limit(Worker& worker, uint64_t nodes, uint64_t fails) {
  constexpr uint32_t kPollsPerClockReading = 8;
  if ((limits_.nodes > 0 && nodes >= limits_.nodes) || (limits_.fails > 0 && fails >= limits_.fails))
    stop_.finish();
  if (++worker.polls % kPollsPerClockReading == 0) stop_.read_clock();
  return stop_.is_met();
}

void Portfolio::on_all_threads(const std::function<void(Worker&)>& work) {
  std::vector<std::exception_ptr> failures(workers_.size());
  const auto guarded = [&](size_t index, const auto& action) {
    try {
      action();
    } catch (const Stopped&) {
      stop_.finish();
    } catch (...) {
      failures[index] = std::current_exception();
      stop_.finish();
    }
  };
  std::vector<std::jthread> threads;
  guarded(0, [&] {
    for (size_t index = 1; index < workers_.size(); ++index) {
      threads.emplace_back([&, index] { guarded(index, [&] { work(*workers_[index]); }); });
    }
    work(*workers_.front());
  });
  threads.clear();
  for (const std::exception_ptr& failure : failures) {
    if (failure) std::rethrow_exception(failure);
  }
}

void Portfolio::race(const std::function<SearchStatistics(const ThreadContext&)>& work) {
  on_all_threads([&](Worker& worker) {
    const auto should_stop = [&](const SearchStatistics& spent) {
      return has_reached_a_limit(worker, spent.nodes * workers_.size(), spent.fails * workers_.size());
    };
    worker.beside_search = sum_of(worker.beside_search, work({worker.thread, worker.options, should_stop}));
    stop_.finish();
  });
}

Enumeration Portfolio::enumerate(const Decisions& assumptions, const Visitor& visit,
                                 const Interleaved& interleaved, const Projection* projection) {
  constexpr uint32_t kNodesPerInterleaving = 32;
  const std::vector<Decisions> parts =
      workers_.size() == 1
          ? std::vector<Decisions>(1)
          : split(assumptions, params.parts_per_thread * workers_.size(), Cut::kOnAnything, projection);
  std::atomic<size_t> next_part = 0;
  std::atomic<size_t> exhausted_parts = 0;
  std::atomic<uint64_t> solutions = 0;
  std::mutex visiting;
  bool wants_more = true;
  on_all_threads([&](Worker& worker) {
    uint64_t own_solutions = 0;
    const auto on_solution = [&] {
      if (!visit) return ++own_solutions > 0;
      const std::scoped_lock lock(visiting);
      if (!std::exchange(wants_more, false)) return false;  // it stays false if `visit` throws
      ++own_solutions;
      return wants_more = visit(worker.search.domains());
    };
    uint32_t nodes = 0;
    const auto at_each_node = [&] {
      return (++nodes % kNodesPerInterleaving == 0 && interleaved && worker.thread == 0 &&
              interleaved(own_solutions)) ||
             should_stop(worker, workers_.size());
    };
    const Search::Hooks hooks{
        .on_solution = on_solution, .should_stop = at_each_node, .projection = projection};
    for (size_t part = next_part++; part < parts.size(); part = next_part++, ++exhausted_parts) {
      if (worker.search.run(joined(assumptions, parts[part]), hooks) == Search::End::kExhausted) continue;
      stop_.finish();
      break;
    }
    solutions += own_solutions;
    while (interleaved && worker.thread == 0 && exhausted_parts < parts.size() && !stop_.is_finished()) {
      if (interleaved(std::nullopt)) stop_.finish();
    }
  });
  return {solutions, exhausted_parts == parts.size()};
}

/// What search would decide, if that is allowed and divides evenly; else a cut of the widest variable.
Decision Portfolio::next_cut(Cut cut, const Projection* projection) {
  const Domains& domains = leader().domains();
  Decision decision = leader().brancher().choose();
  Node node = domains.variable_of(decision.node);
  const auto is_allowed = [&](Node each) {
    if (projection != nullptr) return projection->contains(each);
    return cut == Cut::kOnAnything ||
           (model_.declared_as[each] != kNone && (cut == Cut::kOnOriginals || !domains.is_bound(each)));
  };
  if (node != kNone && (!is_allowed(node) || (cut == Cut::kOnValues && decision.at_least))) {
    node = kNone;
    for (Node each = 0; each < model_.declared_as.size(); ++each) {
      if (is_allowed(each) && domains.width(each) > (node == kNone ? 1 : domains.width(node))) node = each;
    }
    decision = {node, node == kNone || domains.is_bound(node) ? 0 : domains.first_value(node), false};
  }
  if (node == kNone || !domains.is_bound(node)) return decision;
  return at_most(node, domains.lower(node) + (domains.upper(node) - domains.lower(node)) / 2);
}

/// Always divides the part with the largest product of domain sizes. Parts that propagation refutes are
/// dropped.
std::vector<Decisions> Portfolio::split(const Decisions& assumptions, size_t parts, Cut cut,
                                        const Projection* projection) {
  std::multimap<double, std::pair<Decisions, Decision>, std::greater<>> open;
  const auto consider = [&](Decisions part) {
    try {
      if (!leader().engine().establish(joined(assumptions, part))) return;
    } catch (const Stopped&) {
      open.emplace(HUGE_VAL,
                   std::pair(std::move(part), Decision{kNone, 0, false}));  // and so the splitting ends
      return;
    }
    double size = 0;
    for (Node node = 0; node < model_.declared_as.size(); ++node) {
      if (model_.declared_as[node] != kNone)
        size += std::log(static_cast<double>(leader().domains().width(node)));
    }
    open.emplace(size, std::pair(std::move(part), next_cut(cut, projection)));
  };
  consider({});
  // Where most parts are refuted, splitting would otherwise go on to do the whole search.
  for (size_t step = 0; step / params.split_steps_per_part < parts && !open.empty() && open.size() < parts;
       ++step) {
    const auto [part, decision] = open.begin()->second;
    if (decision.node == kNone || should_stop(*workers_.front(), 1)) break;
    open.erase(open.begin());
    for (const Decision& side : {decision, decision.opposite()}) consider(joined(part, {side}));
  }
  std::vector<Decisions> result;
  result.reserve(open.size());
  for (auto& [size, entry] : open) result.push_back(std::move(entry.first));
  return result;
}

}  // namespace becc::rt
