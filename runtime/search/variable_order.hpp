// Which variable search branches on.
#pragma once

#include <memory>

#include "becc/becc.hpp"
#include "runtime/file/model.hpp"
#include "runtime/search/branching_strategy.hpp"
#include "runtime/search/priority_queue.hpp"
#include "runtime/state/decision.hpp"
#include "runtime/state/domains.hpp"
#include "runtime/state/work_meter.hpp"

namespace becc::rt {

/// Chooses the decidable node to branch on. It follows the domains' events, so a choice costs time only
/// for the variables that changed. Subclasses supply the priorities.
class VariableOrder {
 public:
  VariableOrder(const Model& model, const Domains& domains);
  VariableOrder(const VariableOrder&) = delete;
  VariableOrder& operator=(const VariableOrder&) = delete;
  virtual ~VariableOrder() = default;

  /// kNone once they are all fixed.
  Node choose(WorkMeter& meter);
  /// To be called before the events from `first` on are undone.
  void undo_events(uint32_t first);

  /// The last event is a wipe-out.
  virtual void on_conflict() {}
  /// The events of the current level are the decision and all that followed from it.
  virtual void on_propagated(const Decision& /*decision*/, bool /*consistent*/) {}
  /// Conflict analysis met those variables.
  virtual void on_analysis(std::span<const Node> /*involved*/) {}
  /// Of VSIDS.
  virtual void set_decay(double /*decay*/) {}
  virtual void set_strategy(BranchingStrategy::Variables /*strategy*/, bool /*learning*/) {}

  /// Of a variable with several values; the highest is chosen.
  [[nodiscard]] virtual double priority(Node variable) const = 0;

 protected:
  /// The variable, original or auxiliary, became fixed or free since the last choice.
  virtual void on_fixed(Node /*variable*/, bool /*fixed*/) {}

  /// Takes either bound of a bounds variable.
  void touch(Node variable) {
    ++touches_;
    variable = domains().variable_of(variable);
    if (variable < touched_flags_.size() && touched_flags_[variable] == 0) {
      touched_flags_[variable] = 1;
      touched_.push_back(variable);
    }
  }
  [[nodiscard]] double width(Node node) const { return static_cast<double>(domains_.width(node)); }
  /// At the last choice.
  [[nodiscard]] bool was_fixed(Node variable) const { return fixed_[variable] != 0; }
  void touch_all() {
    for (Node variable = 0; variable < touched_flags_.size(); ++variable) touch(variable);
  }
  [[nodiscard]] const Model& model() const { return model_; }
  [[nodiscard]] const Domains& domains() const { return domains_; }
  /// Calls `visit(event)` once for each decidable node that changed at this level, with its first event.
  template <class Visit>
  void for_each_change(const Visit& visit) const {
    const uint32_t first = domains_.end_of_level(domains_.level() - 1);
    for (uint32_t index = first; index < domains_.event_count(); ++index) {
      const Event& event = domains_.event(index);
      if (event.node < fixed_.size() && model_.decidable[domains().variable_of(event.node)] != 0 &&
          (event.previous == kNone || event.previous < first))
        visit(event);
    }
  }
  /// The source constraints to blame for the last event.
  [[nodiscard]] std::span<const uint32_t> failed_constraints();

 private:
  const Model& model_;
  const Domains& domains_;
  PriorityQueue queue_;
  uint32_t next_event_ = 0;
  uint32_t failed_primitive_ = 0;  // as a source constraint
  std::vector<uint8_t> fixed_;
  std::vector<uint8_t> touched_flags_;
  std::vector<Node> touched_;
  uint64_t touches_ = 0;  // since the last choice
};

std::unique_ptr<VariableOrder> make_variable_order(const SolverOptions& options, const Model& model,
                                                   const Domains& domains);

}  // namespace becc::rt
