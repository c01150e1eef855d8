// The counter's way up and down its tree.
#pragma once

#include <utility>

#include "runtime/search/engine.hpp"

namespace becc::rt {

/// It learns from failures, but never jumps back: each level must stay as the component that owns it left it.
/// So a learned clause asserts only in the next level that is opened.
class Descent {
 public:
  explicit Descent(Engine& engine) : engine_(engine) { engine.learning().set_enumerating(true); }

  /// Opens a level and propagates. On a failure it undoes that level.
  bool descend(const Decision& decision) {
    const uint32_t above = engine_.domains().level();
    engine_.decide(decision);
    const uint32_t pending = std::exchange(unasserted_, kNone);
    if ((pending == kNone || engine_.clauses().assert_first(pending)) && engine_.propagate()) return true;
    const LearnedClause* const clause = engine_.analyze_conflict(above);
    engine_.backtrack(above);
    if (clause == nullptr) return false;
    if (!engine_.learns()) engine_.clauses().delete_learned();
    unasserted_ = engine_.add_learned(*clause);
    return false;
  }

  void ascend() {
    unasserted_ = kNone;
    engine_.backtrack(engine_.branch().size() - 1);
  }

 private:
  Engine& engine_;
  uint32_t unasserted_ = kNone;
};

}  // namespace becc::rt
