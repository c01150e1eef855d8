// The value order: phase saving, solution guidance and the choices after them.
#pragma once

#include <optional>
#include <random>
#include <vector>

#include "runtime/file/network.hpp"
#include "runtime/learning/literal.hpp"
#include "runtime/search/branching_strategy.hpp"
#include "runtime/state/decision.hpp"
#include "runtime/state/domains.hpp"

namespace becc::rt {

/// How a node's value bears on an objective that is made small.
struct ValueCost {
  double slope = 0;               // per step up
  std::vector<double> per_index;  // added to that; may be empty
};
using ValueCosts = std::vector<ValueCost>;

/// Chooses the value to try. After a saved phase, two orders take turns: the smallest value, which suits
/// models written by people, and the most supported one, which suits random tables.
class ValueOrder {
 public:
  /// A seed other than 0 starts with the supports, and adds noise to them. `lexical` always takes the
  /// smallest.
  ValueOrder(const Network& network, const Domains& domains, bool lexical, uint64_t seed);

  /// A bounds variable is halved, unless it has a phase to return to or the branching strategy wants its
  /// smallest value.
  [[nodiscard]] Decision choose(Node variable);
  /// Remembers the variables fixed by the events from `first` on, to try those values first.
  void save_phases(uint32_t first);
  /// Remembers where the clause divides the domain of each of its variables, to branch there next.
  void on_learned(std::span<const Literal> literals);
  /// While set, per variable and value, a value without its flag goes before all others.
  void prefer_unflagged(const std::vector<std::vector<bool>>* flags) { flags_ = flags; }
  /// While set, a value per node that goes before its phase.
  void follow(const std::vector<int64_t>* solution) { guide_ = solution; }
  /// While set, the cheapest value goes before the two orders.
  void favour(const ValueCosts* costs) { costs_ = costs; }
  void reset_phases() { phases_.assign(phases_.size(), kNoPhase); }
  void swap_orders() { smallest_first_ = !smallest_first_; }
  [[nodiscard]] bool saves_phases() const { return strategy_ == BranchingStrategy::Values::kSaved; }
  void set_strategy(BranchingStrategy::Values strategy) { strategy_ = strategy; }

 private:
  static constexpr int64_t kNoPhase = INT64_MIN;

  uint32_t choose_index(Node variable);
  [[nodiscard]] std::optional<Decision> split_at_threshold(Node variable);
  [[nodiscard]] int64_t phase_of_bound(Node bound) const;
  [[nodiscard]] bool favours_high(Node bound) const;
  [[nodiscard]] Decision split(Node bound);
  [[nodiscard]] uint32_t cheapest_index(Node variable) const;
  std::vector<float> promise_of(Node variable);

  const Network& network_;
  const Domains& domains_;
  bool lexical_;
  float noise_;
  std::mt19937_64 random_;
  BranchingStrategy::Values strategy_ = BranchingStrategy::Values::kSaved;
  bool smallest_first_;
  std::vector<int64_t> phases_;      // an index, or the value of a bounds variable
  std::vector<int64_t> thresholds_;  // per variable: the least of the upper part; empty on tables alone
  const std::vector<std::vector<bool>>* flags_ = nullptr;
  const std::vector<int64_t>* guide_ = nullptr;
  const ValueCosts* costs_ = nullptr;
  std::vector<std::vector<float>> promise_;  // per variable and value; worked out at the first choice
};

}  // namespace becc::rt
