// What a filter leaves of a decision graph.
#pragma once

#include "runtime/counting/filter.hpp"
#include "runtime/counting/graph.hpp"
#include "runtime/counting/integer.hpp"

namespace becc::rt {

/// The sweeps that every question starts with. It keeps its memory from one question to the next.
class Sweep {
 public:
  Sweep(const GraphSections& sections, size_t nodes);

  /// Finds the vertices that some solution passes through. False if there is none.
  bool restrict_to(Filter filter);
  /// Counts the solutions under each of those, and returns the root's.
  const Integer& count();
  /// Per node: the positions that some solution has, as ascending and separated runs.
  [[nodiscard]] CompressedRows<format::Interval> valid_positions() const;

  [[nodiscard]] const DecisionGraph& graph() const { return graph_; }
  [[nodiscard]] const Filter& filter() const { return filter_; }
  /// The gates that some solution passes through, from the root down.
  [[nodiscard]] std::span<const uint32_t> used_gates() const { return used_; }
  /// For an input of a used gate: whether it has a solution.
  [[nodiscard]] bool is_alive(uint32_t vertex) const { return alive_[vertex] != 0; }
  /// How many positions of a leaf the filter allows.
  [[nodiscard]] uint64_t weight(uint32_t leaf) const { return weights_[leaf]; }
  /// After `count`, for a living input of a used gate.
  [[nodiscard]] const Integer& count_under(uint32_t vertex) const { return counts_[vertex]; }

 private:
  void find_unblocked();
  void find_alive();
  void keep_used();

  DecisionGraph graph_;
  Filter filter_;
  std::vector<uint64_t> weights_;
  std::vector<uint8_t> alive_;
  std::vector<uint8_t> reached_;  // all 0 between sweeps
  std::vector<uint32_t> used_;
  std::vector<Integer> counts_;
};

}  // namespace becc::rt
