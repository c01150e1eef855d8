// Feasibility jump: local search for a first solution (Luteberget and Sartor, 2023).
#pragma once

#include <random>

#include "runtime/optimization/soft_constraints.hpp"
#include "runtime/parameters/parameters.hpp"

namespace becc::rt {

/// Gives every variable a value, and lets one at a time jump to where the weighted violation is least. Where
/// none gains, the violated constraints grow heavier. It sees only some of the constraints, so its result is
/// only a hint.
class FeasibilityJump {
 public:
  /// `root` gives the values to choose from, and must be at its root whenever this runs.
  FeasibilityJump(const Model& model, const Domains& root, Node objective_node, uint64_t seed);

  /// For about that much work, or until no constraint is violated, which it then returns. The next call
  /// starts anew.
  bool jump(uint64_t work, const std::function<bool()>& should_stop);
  /// That each declared variable but the objective takes the value that it has now.
  [[nodiscard]] Decisions hint() const;

  [[nodiscard]] uint64_t work() const { return params.work_jump * steps_; }

 private:
  struct Use {
    uint32_t constraint;
    uint32_t slot;
  };
  struct Move {
    Node variable = kNone;
    int64_t value = 0;
    double change = 0;  // of the weighted violation
  };

  size_t below(size_t bound) { return random_() % bound; }
  int64_t any_value(Node variable);
  void list_candidates(Node variable);
  /// Returns the weighted violation of the variable's constraints.
  double try_value(Node variable, int64_t value);
  void consider(Node variable, Move& best);
  void commit(Node variable, int64_t value);
  void note_state(uint32_t constraint);
  void step();

  const Model& model_;
  const Domains& root_;
  Node objective_node_;
  std::mt19937_64 random_;
  NodeValues values_;
  SoftConstraints constraints_;
  CompressedRows<Use> uses_;
  std::vector<double> weights_;
  std::vector<uint32_t> violated_;
  std::vector<uint32_t> place_in_violated_;  // per constraint, or kNone
  std::vector<int64_t> candidates_;
  uint64_t steps_ = 0;
};

}  // namespace becc::rt
