// The questions about all solutions at once.
#pragma once

#include "runtime/questions/counts.hpp"

namespace becc::rt {

struct CountTable;

/// Answers from the file's decision graph. Without one it traces a graph under the wishes, and keeps that for
/// as long as later wishes include them.
class Census {
 public:
  struct PerValue {
    Status status;
    Natural total = {};
    std::shared_ptr<const CountTable> table = {};
  };

  Census(const Model& model, Team& team);
  Census(const Census&) = delete;
  Census& operator=(const Census&) = delete;
  ~Census();

  CountAnswer count(const Subproblem& wishes);
  PerValue value_counts(const Subproblem& wishes);
  Status sample(const Subproblem& wishes, uint64_t seed, const Solver::SolutionCallback& on_sample);
  Optimum cheapest(const Subproblem& wishes, std::span<const Price> prices);
  RangesAnswer valid_ranges(const Subproblem& wishes);

 private:
  struct Held;

  [[nodiscard]] bool has_graph_for(const Subproblem& wishes);
  /// Traces a graph if there is none for the wishes.
  Tracing::End obtain_graph(const Subproblem& wishes, uint64_t most_work);
  /// Restricts the graph to the wishes, which it must serve. Nothing if they leave no solution.
  std::optional<Translated> sweep_under(const Subproblem& wishes);
  /// Throws `Error` if the graph passes the memory limit.
  Status require_graph(const Subproblem& wishes);

  const Model& model_;
  Team& team_;
  std::unique_ptr<Held> held_;
  std::optional<Subproblem> too_large_under_;  // for a cheapest solution
};

/// Over the whole declared domain.
std::vector<CountedRange> counts_of(const Image& image, const CountTable& table, size_t variable);

}  // namespace becc::rt
