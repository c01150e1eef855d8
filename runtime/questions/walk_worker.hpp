// The walk, as a worker beside a search on the same question.
#pragma once

#include <optional>

#include "runtime/search/search.hpp"
#include "runtime/walk/walker.hpp"

namespace becc::rt {

/// Either can be far faster than the other. So it asks for nearly all the time if its progress promises the
/// earlier end, and otherwise nearly none.
class WalkWorker {
 public:
  /// What the threads share.
  struct Shared {
    Shared(const Image& image, const Domains& domains, size_t threads)
        : tree(image, domains), walking(threads) {}

    Walker::Tree tree;
    std::atomic<size_t> walking;  // threads that have not finished their parts
  };

  enum class Goal { kOneSolution, kCount };

  /// The search has established the assumptions.
  WalkWorker(const Search& search, Shared& shared, Goal goal = Goal::kOneSolution);

  [[nodiscard]] static Share share() { return {1, 1 / params.walk_max_share, params.walk_max_share}; }
  Progress advance(uint64_t allowed, const std::function<bool()>& should_stop);

  [[nodiscard]] bool has_settled() const { return has_settled_; }
  /// If it has settled the question: its solution, or nothing if there is none.
  [[nodiscard]] const std::optional<Decisions>& solution() const { return solution_; }
  /// The solutions that it has passed, if it counts.
  [[nodiscard]] uint64_t count() const { return count_; }
  /// Whether search promises to end well before the walk.
  [[nodiscard]] bool favours_search() const { return !is_done_ && lead() < 0.5; }
  [[nodiscard]] SearchStatistics statistics() const {
    return {.nodes = walker_.state().nodes, .fails = walker_.state().fails, .work = work()};
  }

 private:
  [[nodiscard]] uint64_t work() const { return params.work_trie_read * walker_.state().reads; }
  /// The search's projected work over the walk's.
  [[nodiscard]] double lead() const;

  const Search& search_;
  Shared& shared_;
  Walker walker_;
  Goal goal_;
  uint64_t count_ = 0;
  uint64_t first_work_;
  double first_progress_;
  bool is_done_ = false;  // with its parts
  bool has_settled_ = false;
  std::optional<Decisions> solution_;
};

}  // namespace becc::rt
