// Programmed search: decisions as the search annotations of a model give them.
#pragma once

#include <random>

#include "runtime/search/variable_order.hpp"

namespace becc::rt {

class PlannedOrder {
 public:
  /// `own` breaks the ties that call for weights. Throws `Error` for an unknown variable.
  PlannedOrder(const Model& model, const Domains& domains, const VariableOrder& own, const SearchPlan& plan,
               uint64_t seed);

  /// Its node is kNone once the plan has nothing left to decide.
  Decision choose(WorkMeter& meter);
  void backtrack(uint32_t level);

 private:
  struct Step {
    const format::Variable* variable;
    const SearchPhase* phase;
    std::optional<Value> start;
  };

  [[nodiscard]] bool is_open(const Step& step) const;
  [[nodiscard]] Value value_at(const Step& step, uint64_t rank) const;
  [[nodiscard]] std::optional<uint32_t> index_of(const Step& step, Value value) const;
  /// The least goes first.
  [[nodiscard]] std::pair<double, double> rank_of(const Step& step) const;
  Decision branch_on(const Step& step);
  Decision assign(const Step& step, Value value);
  [[nodiscard]] Decision exclude(const Step& step, Value value) const;
  [[nodiscard]] Decision keep_up_to(const Step& step, Value value) const;
  [[nodiscard]] Value nearest_to_mean(const Step& step) const;
  [[nodiscard]] std::optional<Value> end_of_first_run(const Step& step) const;

  const Model& model_;
  const Domains& domains_;
  const VariableOrder& own_;
  std::vector<Step> steps_;
  std::vector<std::pair<uint32_t, size_t>> passed_ = {
      {0, 0}};                           // at a level, the steps before this one are closed
  std::optional<Decision> second_half_;  // of an assignment to a bounds variable
  std::mt19937_64 random_;
};

}  // namespace becc::rt
