// Core-guided search: OLL on integers, with stratification (Gange, Berg, Demirović and Stuckey, CPAIOR 2020).
#pragma once

#include "runtime/optimization/cost_sum.hpp"
#include "runtime/optimization/objective_search.hpp"

namespace becc::rt {

/// Assumes that every term of the cost is at its least. A *core* is a set of terms that cannot all be. It
/// raises the lower bound, and their sum becomes a term with a part of their weight. The sums are added in
/// batches, each to a new copy of the model, once no core is left among the older terms.
class CoreGuidedSearch {
 public:
  CoreGuidedSearch(SharedState& shared, const CostSum& sum, const SolverOptions& options,
                   std::function<bool()> should_stop);

  /// It pays if the gap closes by a good part.
  Progress advance(uint64_t work);
  [[nodiscard]] SearchStatistics statistics() const;

 private:
  /// A bounds variable that is at least an operand of the file, or else at least the sum of earlier terms.
  struct Term {
    ViewId source;
    std::vector<uint32_t> members;
    int64_t weight;
    int64_t low;
    int64_t high;
    Node node = kNone;  // until it is in the model
  };

  [[nodiscard]] uint64_t work() const;
  void rebuild();
  void read_bounds();
  void step(uint64_t work);
  void reformulate(const Decisions& core);

  SharedState& shared_;
  SolverOptions options_;
  std::function<bool()> should_stop_;
  ViewId objective_;
  int64_t constant_;
  std::vector<Term> terms_;
  int64_t min_weight_ = 0;  // lighter terms wait
  bool finished_ = false;
  std::unique_ptr<Model> model_;
  std::unique_ptr<ObjectiveSearch> search_;
  SearchStatistics past_statistics_;
};

}  // namespace becc::rt
