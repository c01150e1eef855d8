// The propagation queue: which primitives wait to run, and what wakes each.
#pragma once

#include <array>
#include <vector>

#include "runtime/primitives/precedence_graph.hpp"
#include "runtime/state/bounds.hpp"
#include "runtime/state/work_meter.hpp"

namespace becc::rt {

/// Cheaper ones run first. A redundant primitive only adds pruning, so it may be skipped.
enum class Priority : uint8_t { kCheap, kMedium, kExpensive, kRedundant };

class PropagationQueue {
 public:
  /// What a sum may still grow by. It is kept up to date here, so that most changes wake nothing.
  struct Slack {
    int64_t left;
    int64_t reach;  // no term can grow by more
    BoundLiteral condition;
  };
  /// An event on the node that a primitive subscribed to with this tag.
  struct Notification {
    uint32_t tag;
    uint32_t event;
  };

  PropagationQueue(Bounds& bounds, const Domains& domains, WorkMeter& meter)
      : bounds_(bounds), domains_(domains), meter_(meter) {}

  /// The calls up to `close` speak of the primitive that was last opened.
  void open();
  void set_priority(Priority priority) { entries_.back().priority = priority; }
  void wake_on_lower(ViewId view);
  void wake_on_bounds(ViewId view);
  /// With a tag, the primitive also gets a notification.
  void wake_on_values(Node node, uint32_t tag = kNone) {
    node_subscriptions_.push_back({node, {newest(), tag, false}});
  }
  /// A notification for each change that may move a bound of the view.
  void notify_on_bounds(ViewId view, uint32_t tag);
  void wake_on_fixed(Node node, uint32_t tag = kNone) {
    node_subscriptions_.push_back({node, {newest(), tag, true}});
  }
  /// Wakes it when its slack falls below its reach while the condition holds, or below 0.
  void track_slack(const Slack& slack) { slacks_.back() = slack; }
  void add_term(ViewId view, int64_t coefficient);
  /// Has it run when `condition -> head >= tail + offset` can prune, after a rise of the tail.
  void add_arc(ViewId tail, ViewId head, int64_t offset, BoundLiteral condition) {
    precedences_.add_arc(tail, {offset, condition.bound, condition.view, head, newest()});
  }
  /// Every primitive then waits for its first run.
  void close(size_t nodes);

  /// Reads the new events into the bounds, and wakes whoever they concern.
  void catch_up();
  void backtracked();
  /// For one whose run was cut short.
  void put_back(uint32_t primitive);
  /// The next of that cost, or kNone.
  uint32_t pop(Priority priority);

  [[nodiscard]] PrecedenceGraph& precedences() { return precedences_; }
  [[nodiscard]] const Slack& slack(uint32_t primitive) const { return slacks_[primitive]; }
  /// Until search backtracks.
  void lower_reach(uint32_t primitive, int64_t reach);
  [[nodiscard]] std::vector<Notification>& notifications(uint32_t primitive) {
    return notifications_[entries_[primitive].notifications];
  }

 private:
  struct Entry {
    Priority priority = Priority::kCheap;
    bool waits = false;
    uint32_t notifications = 0;
  };
  struct Term {
    uint32_t primitive;
    int64_t coefficient;
  };
  struct NodeSubscription {
    uint32_t primitive;
    uint32_t tag;
    bool only_fixed;
  };
  struct Queue {
    std::vector<uint32_t> items;
    size_t head = 0;
  };
  struct SavedReach {
    uint32_t primitive;
    uint32_t level;
    int64_t reach;
  };

  [[nodiscard]] uint32_t newest() const { return static_cast<uint32_t>(entries_.size() - 1); }
  [[nodiscard]] bool is_constant(ViewId view) const { return bounds_.lower(view) == bounds_.upper(view); }
  void wake(uint32_t primitive);
  void on_lower_bound(ViewId view, int64_t gain);

  Bounds& bounds_;
  const Domains& domains_;
  WorkMeter& meter_;
  std::vector<Entry> entries_;
  std::vector<Slack> slacks_;  // per primitive
  std::vector<std::vector<Notification>> notifications_{1};
  std::array<Queue, 4> queues_;
  PrecedenceGraph precedences_;
  std::vector<SavedReach> saved_reaches_;
  uint32_t next_event_ = 0;
  uint32_t level_ = 0;  // at which the waiting ones were woken

  std::vector<std::pair<ViewId, uint32_t>> bound_subscriptions_;
  std::vector<std::pair<ViewId, Term>> term_subscriptions_;
  std::vector<std::pair<Node, NodeSubscription>> node_subscriptions_;
  CompressedRows<uint32_t> on_lower_;
  CompressedRows<Term> terms_;
  CompressedRows<NodeSubscription> on_node_;
};

}  // namespace becc::rt
