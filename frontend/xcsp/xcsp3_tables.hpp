// XCSP3's tables and automata.
#pragma once

#include <map>

#include "frontend/xcsp/terms.hpp"
#include "frontend/xcsp/xcsp3.hpp"

namespace becc {

/// Reads the constraints that list tuples or transitions. Each body is scanned once, however many constraints
/// use it.
class TableReader {
 public:
  TableReader(const Aliases& aliases, Instance& instance) : aliases_(aliases), instance_(instance) {}

  Constraint::Form read_extension(const Element& extension, const TermReader& terms);
  /// `<regular>` or `<mdd>`.
  Constraint::Form read_automaton(const Element& element, const TermReader& terms);

 private:
  /// Null unless the list has a symbolic variable.
  Symbols* symbols_for(const Terms& list);
  Constraint::Form read_unary(const Element& body, const Terms& list, bool supports);

  const Aliases& aliases_;
  Instance& instance_;
  std::map<std::pair<Element, size_t>, std::shared_ptr<const Tuples>> tuples_;  // by body and arity
  std::map<Element, SharedValueSet> value_sets_;
  std::map<Element, std::shared_ptr<const Automaton>> automata_;
};

}  // namespace becc
