// All that a running primitive can see and do.
#pragma once

#include <memory>
#include <vector>

#include "runtime/primitives/cycle_accelerator.hpp"
#include "runtime/primitives/primitive.hpp"
#include "runtime/primitives/propagation_queue.hpp"
#include "runtime/state/work_meter.hpp"

namespace becc::rt {

/// Every change returns false on a wipe-out, and is otherwise seen in the bounds at once. It may throw
/// `Stopped`, and the primitive then runs again from its start.
class PropagationContext {
 public:
  /// What stands behind an event that a primitive made.
  struct Inference {
    LazyReason reason;
    ViewId tightened;         // or kNone
    uint32_t trail_position;  // the event before which its causes are read
    const Primitive* author;
  };

  PropagationContext(Domains& domains, const Bounds& bounds, PropagationQueue& queue, WorkMeter& meter)
      : domains_(domains),
        bounds_(bounds),
        queue_(queue),
        meter_(meter),
        scratch_(domains.largest_size()),
        accelerator_(bounds, domains) {}

  [[nodiscard]] const Domains& domains() const { return domains_; }
  [[nodiscard]] const Bounds& bounds() const { return bounds_; }
  [[nodiscard]] int64_t lower(ViewId view) const { return bounds_.lower(view); }
  [[nodiscard]] int64_t upper(ViewId view) const { return bounds_.upper(view); }
  [[nodiscard]] bool is_fixed(ViewId view) const { return lower(view) == upper(view); }
  [[nodiscard]] bool holds(BoundLiteral literal) const { return lower(literal.view) >= literal.bound; }

  /// May raise the bound further, or fail, if it is in a cycle. Under slow convergence that no cycle
  /// explains, it may leave a bounds variable as it is: search then splits the domain.
  bool set_lower(ViewId view, int64_t bound, const LazyReason& reason) {
    return bound <= lower(view) || tighten({view, bound}, reason);
  }
  bool set_upper(ViewId view, int64_t bound, const LazyReason& reason) {
    return set_lower(negated(view), -bound, reason);
  }
  bool enforce(BoundLiteral literal, const LazyReason& reason) {
    return set_lower(literal.view, literal.bound, reason);
  }
  bool fail(const LazyReason& reason) { return set_lower(kZero, 1, reason); }
  bool remove(Node node, uint32_t value, const LazyReason& reason) {
    return !domains_.contains(node, value) || record(domains_.remove(node, value, reason_), kNone, reason);
  }
  bool assign(Node node, uint32_t value, const LazyReason& reason) {
    return record(domains_.keep_between(node, value, value + 1, reason_), kNone, reason);
  }
  /// Removes the values that were put into `to_remove`.
  bool remove_collected(Node node, const LazyReason& reason) {
    return record(domains_.drop(node, scratch_, reason_), kNone, reason);
  }
  [[nodiscard]] ScratchSet& to_remove() { return scratch_; }

  /// Accounts for reading that many operands or values. It may throw `Stopped`, so `to_remove` must be empty.
  void charge(uint64_t steps) { meter_.charge(params.work_operand * steps); }

  /// For a primitive that works from a copy of the state: the rest of this run is explained as of now.
  void freeze_trail_position() { trail_position_ = domains_.event_count(); }
  /// Keeps a list for explanations until search backtracks, and returns a handle for a lazy reason.
  int64_t remember(std::span<const uint32_t> list);

  [[nodiscard]] const PropagationQueue::Slack& slack() const { return queue_.slack(running_); }
  void lower_reach(int64_t reach) { queue_.lower_reach(running_, reach); }
  /// Calls `visit(notification)` for each, those that arise meanwhile too, until it returns false.
  template <class Visit>
  bool read_notifications(const Visit& visit) {
    std::vector<PropagationQueue::Notification>& notifications = queue_.notifications(running_);
    bool consistent = true;
    for (size_t next = 0; consistent && next < notifications.size(); ++next)
      consistent = visit(PropagationQueue::Notification(notifications[next]));
    notifications.clear();
    return consistent;
  }

  /// Null unless a primitive made the event.
  [[nodiscard]] const Inference* inference(uint32_t event) const {
    return is_by_primitive(domains_.event(event).reason) ? &inferences_[event] : nullptr;
  }
  [[nodiscard]] std::span<const uint32_t> lists() const { return lists_; }
  bool run(Primitive& primitive, uint32_t number);
  void backtracked();

 private:
  bool tighten(BoundLiteral literal, const LazyReason& reason);
  bool raise(BoundLiteral literal, const LazyReason& reason);
  bool accelerate(ViewId view);
  bool exclude_below(const ViewDefinition& source, BoundLiteral literal);
  [[nodiscard]] bool converges_slowly(BoundLiteral literal) const;
  bool record(bool consistent, ViewId tightened, const LazyReason& reason);

  Domains& domains_;
  const Bounds& bounds_;
  PropagationQueue& queue_;
  WorkMeter& meter_;
  ScratchSet scratch_;
  CycleAccelerator accelerator_;
  Trail<Inference> inferences_;                           // per event
  std::vector<uint32_t> lists_;                           // each after its length
  std::vector<std::pair<uint32_t, size_t>> list_starts_;  // with the number of events at that time

  const Primitive* author_ = nullptr;
  uint32_t running_ = 0;
  Reason reason_ = 0;
  uint32_t trail_position_ = kNone;
  uint32_t recorded_ = 0;  // events that are accounted for
};

}  // namespace becc::rt
