// A walk that takes turns with a search on the same question.
#pragma once

#include <optional>

#include "runtime/search/search.hpp"
#include "runtime/walk/walker.hpp"

namespace becc::rt {

/// Either can be far faster than the other. So both run, and the one whose
/// progress promises the earlier end gets nearly all the time. It reads counters, never a clock.
class WalkInterleaving {
 public:
  /// What the threads share.
  struct Shared {
    Shared(const Image& image, const Domains& domains, size_t threads)
        : tree(image, domains), walking(threads) {}

    Walker::Tree tree;
    std::atomic<size_t> walking;  // threads that have not finished their parts
  };

  /// The search has established the assumptions.
  WalkInterleaving(const Search& search, Shared& shared);

  /// To be called at each node of the search. Returns whether the walk has settled the question.
  bool take_turn(const std::function<bool()>& should_stop) {
    return search_.work() >= next_turn_ && walk(should_stop);
  }
  /// Whether search promises to end well before the walk.
  [[nodiscard]] bool favours_search() const { return next_turn_ != UINT64_MAX && bias() < 0.5; }
  /// If it has settled the question: its solution, or nothing if there is none.
  [[nodiscard]] const std::optional<Decisions>& solution() const { return solution_; }
  [[nodiscard]] SearchStatistics statistics() const { return {walker_.state().nodes, walker_.state().fails}; }

 private:
  bool walk(const std::function<bool()>& should_stop);
  /// The search's projected time over the walk's.
  [[nodiscard]] double bias() const;
  [[nodiscard]] double reads_per_work() const;

  const Search& search_;
  Shared& shared_;
  Walker walker_;
  uint64_t first_work_;
  double first_progress_;
  uint64_t last_turn_;
  uint64_t next_turn_;
  std::optional<Decisions> solution_;
};

}  // namespace becc::rt
