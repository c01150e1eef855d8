// The portfolio: a solver's differently set searches, one for each thread.
#pragma once

#include <memory>

#include "runtime/questions/limits.hpp"
#include "runtime/questions/translation.hpp"
#include "runtime/search/search.hpp"

namespace becc::rt {

/// Gets the domains at a solution, one call at a time, and returns whether to go on.
using SolutionVisitor = std::function<bool(const Domains&)>;

class Portfolio;

/// One thread's settings, its search, and what it has spent.
class SearchThread {
 public:
  /// Spans work with a search of its own, which counts towards the thread's limits and totals. One at a time.
  class StatisticsScope {
   public:
    explicit StatisticsScope(SearchThread& thread, const SearchStatistics& at_start = {})
        : thread_(thread), at_start_(at_start) {}
    StatisticsScope(const StatisticsScope&) = delete;
    StatisticsScope& operator=(const StatisticsScope&) = delete;
    ~StatisticsScope() {
      thread_.finished_searches_ =
          sum_of(thread_.finished_searches_, std::exchange(thread_.running_search_, {}));
    }

    void update(const SearchStatistics& now) { thread_.running_search_ = since(at_start_, now); }
    bool should_stop(const SearchStatistics& now, size_t thread_count = 1) {
      update(now);
      return thread_.should_stop(thread_count);
    }

   private:
    SearchThread& thread_;
    SearchStatistics at_start_;
  };

  SearchThread(Portfolio& portfolio, unsigned number, SolverOptions options)
      : portfolio_(portfolio), number_(number), options_(std::move(options)) {}

  [[nodiscard]] unsigned number() const { return number_; }
  [[nodiscard]] const SolverOptions& options() const { return options_; }
  /// It is made when first needed, since an optimisation brings its own.
  Search& search();
  [[nodiscard]] SearchStatistics statistics() const;
  /// The limits on nodes and failures are divided among that many threads.
  bool should_stop(size_t thread_count);

 private:
  friend class Portfolio;

  Portfolio& portfolio_;
  unsigned number_;
  SolverOptions options_;
  std::optional<Search> search_;
  SearchStatistics finished_searches_;
  SearchStatistics running_search_;
  SearchStatistics at_start_;  // of the question
  uint32_t polls_ = 0;
};

class Portfolio {
 public:
  /// Spans one question: the limits count from its start, and its end uses up an interruption.
  class Call {
   public:
    explicit Call(Portfolio& portfolio) : portfolio_(portfolio) { portfolio.start_limits(); }
    Call(const Call&) = delete;
    Call& operator=(const Call&) = delete;
    ~Call() { portfolio_.stop().cancel_interrupt(); }

   private:
    Portfolio& portfolio_;
  };

  /// Throws `Error` if the options do not fit the file.
  Portfolio(const Model& model, const SolverOptions& options, StopCondition& stop);

  [[nodiscard]] const Model& model() const { return model_; }
  [[nodiscard]] size_t size() const { return threads_.size(); }
  /// It has the user's options, and runs on the calling thread.
  [[nodiscard]] SearchThread& main_thread() { return *threads_.front(); }
  [[nodiscard]] Search& leader() { return main_thread().search(); }
  [[nodiscard]] const SolverOptions& options() const { return threads_.front()->options(); }
  [[nodiscard]] LimitWatch& limits() { return limits_; }
  [[nodiscard]] StopCondition& stop() { return limits_.stop(); }
  [[nodiscard]] SearchStatistics statistics() const;
  /// The limits count from now.
  void start_limits();

  /// Translates the assumptions, and makes every search ready for the decisions, until the next call.
  std::optional<Translated> prepare(const Subproblem& assumed);
  void on_all_threads(const std::function<void(SearchThread&)>& work);

 private:
  friend class SearchThread;

  void add_exclusions(Engine& engine) const;

  const Model& model_;
  LimitWatch limits_;
  std::vector<Exclusion> exclusions_;
  int64_t epoch_ = 0;  // how many sets of exclusions there have been
  ClauseExchange exchange_;
  std::vector<std::unique_ptr<SearchThread>> threads_;
};

}  // namespace becc::rt
