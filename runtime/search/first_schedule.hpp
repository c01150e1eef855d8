// A first solution around a dispatched schedule.
#pragma once

#include <optional>

#include "runtime/search/search.hpp"

namespace becc::rt {

/// Deciding n starts one at a time takes n propagations, each of which may move all the others. So a search
/// of its own gets all the starts at its root, and propagates once.
class FirstSchedule {
 public:
  /// `engine` is at a fixpoint at the root, and is charged for the dispatching. The schedule may break its
  /// premises, unless they are among `premises`.
  FirstSchedule(Engine& engine, const SolverOptions& options, StopCondition* stop,
                std::span<const Decisions> premises = {});

  /// Searches briefly for the other variables. Null without a solution, which proves nothing. `costs` may be
  /// null.
  const Domains* complete(const ValueCosts* costs, const std::function<bool()>& should_stop);
  [[nodiscard]] SearchStatistics statistics() const {
    return search_ ? search_->statistics() : SearchStatistics();
  }

 private:
  std::optional<Search> search_;
};

}  // namespace becc::rt
