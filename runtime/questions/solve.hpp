// Finding one solution, or proving that there is none.
#pragma once

#include "runtime/questions/portfolio.hpp"

namespace becc::rt {

/// On the calling thread. A solution stays in the leader's domains.
Status solve_alone(Portfolio& portfolio, const Decisions& assumptions,
                   const std::function<Decision()>& suggest = {});

/// The searches race, and share short clauses, until it is better to divide the tree.
Status solve_by_portfolio(Portfolio& portfolio, const Decisions& assumptions, const SolutionVisitor& visit);

/// Whether the file has a walk, and no option asks for a search or a propagator that it would bypass.
bool may_walk(Portfolio& portfolio);

}  // namespace becc::rt
