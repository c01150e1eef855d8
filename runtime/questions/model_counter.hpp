// The model counter, and the other questions about all solutions at once.
#pragma once

#include "runtime/questions/counts.hpp"

namespace becc::rt {

struct CountTable;

/// Answers from the file's decision graph. Without one it traces a graph under the assumptions, and keeps
/// that for as long as later assumptions include them.
class ModelCounter {
 public:
  struct PerValue {
    Status status;
    Natural total = {};
    std::shared_ptr<const CountTable> table = {};
  };

  ModelCounter(const Model& model, Portfolio& portfolio);
  ModelCounter(const ModelCounter&) = delete;
  ModelCounter& operator=(const ModelCounter&) = delete;
  ~ModelCounter();

  CountAnswer count(const Subproblem& assumed);
  PerValue value_counts(const Subproblem& assumed);
  Status sample(const Subproblem& assumed, uint64_t seed, const Solver::SolutionCallback& on_sample);
  Optimum cheapest(const Subproblem& assumed, std::span<const Price> prices);
  RangesAnswer valid_ranges(const Subproblem& assumed);

 private:
  struct Held;

  [[nodiscard]] bool has_graph_for(const Subproblem& assumed);
  /// Traces a graph if there is none for the assumptions.
  Tracing::End obtain_graph(const Subproblem& assumed, uint64_t max_work);
  /// Restricts the graph to the assumptions, which it must serve. Nothing if they leave no solution.
  std::optional<Translated> sweep_under(const Subproblem& assumed);
  /// Throws `Error` if the graph passes the memory limit.
  Status require_graph(const Subproblem& assumed);

  const Model& model_;
  Portfolio& portfolio_;
  std::unique_ptr<Held> held_;
  std::optional<Subproblem> too_large_under_;  // for a cheapest solution
};

/// Over the whole declared domain.
std::vector<CountedRange> counts_of(const Image& image, const CountTable& table, size_t variable);

}  // namespace becc::rt
