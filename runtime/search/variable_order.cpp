#include <utility>

#include "runtime/search/variable_order.hpp"

namespace becc::rt {

VariableOrder::VariableOrder(const Model& model, const Domains& domains)
    : model_(model),
      domains_(domains),
      queue_(model.image().has_only_tables() && model.image().objectives.empty()
                 ? model.image().meta.originals
                 : model.image().variable_nodes()),
      fixed_(model.image().variable_nodes()),
      touched_flags_(fixed_.size()) {
  touch_all();
}

Node VariableOrder::choose(WorkMeter& meter) {
  for (; next_event_ < domains_.event_count(); ++next_event_) touch(domains_.event(next_event_).node);
  // `on_fixed` may touch more variables, but only ones whose domain did not change.
  for (size_t index = 0, changed = touched_.size(); index < changed; ++index) {
    const Node variable = touched_[index];
    const bool fixed = domains_.width(variable) == 1;
    if (fixed == (fixed_[variable] != 0)) continue;
    fixed_[variable] = fixed ? 1 : 0;
    on_fixed(variable, fixed);
  }
  for (const Node variable : touched_) {
    touched_flags_[variable] = 0;
    if (model_.decidable[variable] == 0) continue;
    queue_.set(variable, fixed_[variable] != 0 ? PriorityQueue::kAbsent : priority(variable));
  }
  meter.add(params.work_priority * touched_.size() + params.work_scan * std::exchange(touches_, 0));
  touched_.clear();
  const PriorityQueue::Entry top = queue_.top();
  return top.priority > PriorityQueue::kAbsent ? top.item : kNone;
}

void VariableOrder::undo_events(uint32_t first) {
  for (; next_event_ > first; --next_event_) touch(domains_.event(next_event_ - 1).node);
}

std::span<const uint32_t> VariableOrder::failed_constraints() {
  const Reason reason = domains_.event(domains_.event_count() - 1).reason;
  if (is_by_primitive(reason)) {
    const Image& image = model_.image();
    if (reason - kByPrimitive == image.primitives.size()) return {};  // the linear relaxation
    failed_primitive_ =
        static_cast<uint32_t>(image.constraint_count() - image.primitives.size()) + (reason - kByPrimitive);
    return {&failed_primitive_, 1};
  }
  return reason < kByClause ? model_.network.constraints_of(reason) : std::span<const uint32_t>();
}

}  // namespace becc::rt
