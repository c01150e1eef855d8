#pragma once

#include "frontend/terms.hpp"
#include "frontend/xml.hpp"

namespace becc {

/// Any constraint that is not a table or an automaton; refuses one that it does not know. A matrix or a
/// knapsack comes back as several forms.
std::vector<Constraint::Form> read_global(const Element& element, const TermReader& terms,
                                          const Instance& instance);

}  // namespace becc
