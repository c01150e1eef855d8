// Model counting with component caching (Sang et al., SAT 2004).
#pragma once

#include <optional>

#include "runtime/counting/cache.hpp"
#include "runtime/counting/descent.hpp"
#include "runtime/counting/filter.hpp"
#include "runtime/counting/splitter.hpp"
#include "runtime/counting/trace.hpp"

namespace becc::rt {

/// After each decision it splits what is left into independent components, and multiplies their counts, which
/// it caches. It goes step by step on a stack of its own, so it can take turns with other work.
class ComponentCounter {
 public:
  /// `filter` holds the assumptions that the decisions cannot say. This and `step` may throw `Stopped`,
  /// after which only the tallies may be read. With a projection it counts and traces only that; a component
  /// outside it needs just one solution.
  ComponentCounter(const Model& model, const SolverOptions& options, const Decisions& assumptions,
                   Filter filter, bool traces, StopCondition& stop, const Projection* projection = nullptr);
  ComponentCounter(const ComponentCounter&) = delete;
  ComponentCounter& operator=(const ComponentCounter&) = delete;

  [[nodiscard]] bool is_done() const { return depth_ == 0; }
  /// Whether the trace has passed its share of the memory.
  [[nodiscard]] bool is_out_of_room() const { return trace_ && trace_->bytes() > trace_room_; }
  void step();

  /// The solutions that it has accounted for; all, once it is done.
  [[nodiscard]] Integer count() const { return tally(false); }
  /// The same if each unfinished component has a solution.
  [[nodiscard]] Integer promise() const { return tally(true); }
  /// Once it is done, if it traces.
  GraphRecords graph() &&;

  [[nodiscard]] SearchStatistics statistics() const {
    SearchStatistics own = engine_.statistics();
    own.work = work();
    return own;
  }
  [[nodiscard]] uint64_t work() const {
    return engine_.work() + params.work_split * (splitter_.work() + planning_work_);
  }

 private:
  /// A component that is being counted.
  struct Frame {
    Component component;
    uint32_t next_choice = 0;
    bool is_in_branch = false;
    Integer total;    // of its finished branches
    Integer product;  // of the finished parts of the open one
    size_t first_pending = 0;
    uint64_t cache_timestamp = 0;
    size_t first_branch = 0;  // this and the next are positions in `traced_`
    size_t first_part = 0;
  };

  void plan();
  void push(const Component& component);
  std::optional<Decision> next_decision(Frame& frame) const;
  void open_branch(Frame& frame);
  void take_next_part(Frame& frame);
  void close_branch(Frame& frame);
  void finish(Frame& frame);
  uint32_t trace_gate(format::Gate::Kind kind, size_t first);
  [[nodiscard]] Integer tally(bool is_hopeful) const;

  const Model& model_;
  Engine engine_;
  Descent descent_{engine_};
  bool is_consistent_;
  Filter filter_;
  Splitter splitter_;
  ComponentCache cache_;
  std::optional<Trace> trace_;
  uint64_t trace_room_;
  uint64_t planning_work_ = 0;
  std::vector<Frame> frames_;  // those past `depth_` only keep their memory
  size_t depth_ = 0;
  std::vector<Component> pending_;
  std::vector<uint32_t> traced_;
};

}  // namespace becc::rt
