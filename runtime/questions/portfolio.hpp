// Threads, limits and interruptions.
#pragma once

#include <memory>

#include "runtime/questions/translation.hpp"
#include "runtime/search/search.hpp"

namespace becc::rt {

/// A solver's searches, one per thread, and what stops them.
class Portfolio {
 public:
  /// Gets the domains at a solution, one call at a time, and returns whether to go on.
  using Visitor = std::function<bool(const Domains&)>;

  /// Runs now and then on the calling thread of an enumeration. Gets that thread's solutions so far, or
  /// nothing if it only waits for the others. Returns whether to stop.
  using Interleaved = std::function<bool(std::optional<uint64_t>)>;

  /// What a split may decide.
  enum class Cut { kOnValues, kOnOriginals, kOnAnything };

  /// One thread's place in a race.
  struct ThreadContext {
    unsigned thread;
    SolverOptions options;
    std::function<bool(const SearchStatistics&)> should_stop;  // gets what the thread has spent
  };

  /// Spans one question: the limits count from its start, and its end uses up an interruption.
  class Call {
   public:
    explicit Call(Portfolio& portfolio) : portfolio_(portfolio) { portfolio.start_limits(); }
    Call(const Call&) = delete;
    Call& operator=(const Call&) = delete;
    ~Call() { portfolio_.stop_.cancel_interrupt(); }

   private:
    Portfolio& portfolio_;
  };

  /// Work on the calling thread with a search of its own, which counts towards the portfolio's limits and
  /// totals.
  class LimitAccount {
   public:
    explicit LimitAccount(Portfolio& portfolio, const SearchStatistics& at_start = {})
        : portfolio_(portfolio), charged_(at_start) {}
    bool should_stop(const SearchStatistics& now);

   private:
    Portfolio& portfolio_;
    SearchStatistics charged_;
  };

  Portfolio(const Model& model, const SolverOptions& options, StopCondition& stop);

  [[nodiscard]] Search& leader() { return workers_.front()->search; }
  [[nodiscard]] const SolverOptions& options() const { return workers_.front()->options; }
  void set_limits(const Limits& limits) { limits_ = limits; }
  [[nodiscard]] StopCondition& stop() { return stop_; }
  /// The limits count from now.
  void start_limits();
  [[nodiscard]] SearchStatistics statistics() const;

  /// Translates the assumptions, and makes every search ready for the decisions, until the next call.
  std::optional<Translated> prepare(const Subproblem& assumed);

  /// On the calling thread. A solution stays in the leader's domains.
  Status solve_alone(const Decisions& assumptions, const std::function<Decision()>& suggest = {});
  /// Differently set searches race, and share short clauses, until it is better to divide the tree.
  Status solve(const Decisions& assumptions, const Visitor& visit);
  /// For work that brings its own searches, and returns their statistics. The first to return ends the rest.
  void race(const std::function<SearchStatistics(const ThreadContext&)>& work);
  /// Threads take subproblems from a common list. `visit` may be empty, and `projection` null.
  Enumeration enumerate(const Decisions& assumptions, const Visitor& visit,
                        const Interleaved& interleaved = {}, const Projection* projection = nullptr);
  /// What to add to the assumptions, for at most that many disjoint parts that hold all the solutions.
  /// With a projection it cuts only those variables.
  std::vector<Decisions> split(const Decisions& assumptions, size_t parts, Cut cut,
                               const Projection* projection = nullptr);

 private:
  struct Worker {
    Search search;
    SolverOptions options;
    unsigned thread;
    SearchStatistics beside_search = {};
    SearchStatistics at_start = {};
    uint32_t polls = 0;
  };

  struct Race;

  [[nodiscard]] Decision next_cut(Cut cut, const Projection* projection);
  [[nodiscard]] bool may_walk() const;
  [[nodiscard]] bool should_divide(const Worker& worker, double first_progress) const;
  /// A solution stays in the worker's domains.
  Search::End run_in_race(Worker& worker, const Decisions& assumptions, Race& race);
  bool should_stop(Worker& worker, size_t sharers);
  bool has_reached_a_limit(Worker& worker, uint64_t nodes, uint64_t fails);
  /// Runs `work` on a thread per worker, and passes on any exception but `Stopped`.
  void on_all_threads(const std::function<void(Worker&)>& work);

  const Model& model_;
  StopCondition& stop_;
  std::vector<Exclusion> exclusions_;
  int64_t epoch_ = 0;  // how many sets of exclusions there have been
  ClauseExchange exchange_;
  std::vector<std::unique_ptr<Worker>> workers_;
  Limits limits_;
};

}  // namespace becc::rt
