// The invariants of the engine. Each check throws `CheckFailure`.
#pragma once

#include "runtime/search/engine.hpp"

namespace becc::rt {

/// After a propagation that did not fail: the domains are whole, the views follow them, the edges are arc
/// consistent, the file's clauses have nothing left to assert, and each fixed primitive holds.
void check_fixpoint(const Engine& engine);

/// At its conflict: it is false, and asserts its first node after the backjump.
void check_learned_clause(const Domains& domains, const LearnedClause& clause);

}  // namespace becc::rt
