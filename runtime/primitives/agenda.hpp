// Which primitives wait to run, and what wakes each.
#pragma once

#include <array>
#include <vector>

#include "runtime/state/bounds.hpp"

namespace becc::rt {

/// Cheaper ones run first. A redundant primitive only adds pruning, so it may be skipped.
enum class Cost : uint8_t { kLow, kMedium, kHigh, kRedundant };

class Agenda {
 public:
  /// What a sum may still grow by. It is kept up to date here, so that most changes wake nothing.
  struct Slack {
    int64_t left;
    int64_t reach;  // no term can grow by more
    Atom condition;
  };
  /// An event on the node that a primitive subscribed to with this tag.
  struct Notice {
    uint32_t tag;
    uint32_t event;
  };

  Agenda(Bounds& bounds, const Domains& domains) : bounds_(bounds), domains_(domains) {}

  /// The calls up to `close` speak of the primitive that was last opened.
  void open();
  void set_cost(Cost cost) { entries_.back().cost = cost; }
  void wake_on_lower(Operand operand);
  void wake_on_bounds(Operand operand);
  /// With a tag, the primitive also gets a notice.
  void wake_on_values(Node node, uint32_t tag = kNone) {
    node_wishes_.push_back({node, {newest(), tag, false}});
  }
  void wake_on_fixed(Node node, uint32_t tag = kNone) {
    node_wishes_.push_back({node, {newest(), tag, true}});
  }
  /// Wakes it when its slack falls below its reach while the condition holds, or below 0.
  void track_slack(const Slack& slack) { slacks_.back() = slack; }
  void add_term(Operand operand, int64_t coefficient);
  /// Every primitive then waits for its first run.
  void close(size_t nodes);

  /// Reads the new events into the bounds, and wakes whoever they concern.
  void catch_up();
  void backtracked();
  /// For one whose run was cut short.
  void put_back(uint32_t primitive);
  /// The next of that cost, or kNone.
  uint32_t pop(Cost cost);

  [[nodiscard]] const Slack& slack(uint32_t primitive) const { return slacks_[primitive]; }
  /// Until search backtracks.
  void lower_reach(uint32_t primitive, int64_t reach);
  [[nodiscard]] std::vector<Notice>& notices(uint32_t primitive) {
    return notices_[entries_[primitive].notices];
  }

 private:
  struct Entry {
    Cost cost = Cost::kLow;
    bool waits = false;
    uint32_t notices = 0;
  };
  struct Term {
    uint32_t primitive;
    int64_t coefficient;
  };
  struct NodeWish {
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
  [[nodiscard]] bool is_constant(Operand operand) const {
    return bounds_.lower(operand) == bounds_.upper(operand);
  }
  void wake(uint32_t primitive);
  void on_raise(Operand operand, int64_t gain);

  Bounds& bounds_;
  const Domains& domains_;
  std::vector<Entry> entries_;
  std::vector<Slack> slacks_;  // per primitive
  std::vector<std::vector<Notice>> notices_{1};
  std::array<Queue, 4> queues_;
  std::vector<SavedReach> saved_reaches_;
  uint32_t next_event_ = 0;
  uint32_t level_ = 0;  // at which the waiting ones were woken

  std::vector<std::pair<Operand, uint32_t>> bound_wishes_;
  std::vector<std::pair<Operand, Term>> term_wishes_;
  std::vector<std::pair<Node, NodeWish>> node_wishes_;
  Runs<uint32_t> on_lower_;
  Runs<Term> terms_;
  Runs<NodeWish> on_node_;
};

}  // namespace becc::rt
