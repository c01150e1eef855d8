// XCSP3's global constraints.
#pragma once

#include "frontend/xcsp/terms.hpp"
#include "frontend/xcsp/xml.hpp"

namespace becc {

/// Any constraint that is not a table or an automaton; refuses one that it does not know. A matrix or a
/// knapsack comes back as several forms.
std::vector<Constraint::Form> read_global(const Element& element, const TermReader& terms,
                                          const Instance& instance);

}  // namespace becc
