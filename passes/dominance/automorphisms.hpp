// The automorphisms of a graph, found by nauty (McKay and Piperno, J. Symbolic Computation 2014).
#pragma once

#include <functional>

#include "passes/dominance/term_graph.hpp"

namespace becc::dominance {

/// The image of each vertex.
using Permutation = std::span<const int>;

/// Visits generators of the group, or of a subgroup if search takes over `max_nodes` nodes.
void for_each_generator(const TermGraph& terms, uint64_t max_nodes,
                        const std::function<void(Permutation)>& visit);

}  // namespace becc::dominance
