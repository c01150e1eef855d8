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
  using Columns = std::vector<Symbols*>;  // null for a column of integers
  struct Body {
    Cursor text = Cursor("");
    bool is_template = false;  // then it is read anew each time
    std::map<Columns, std::shared_ptr<const Tuples>> tuples;
    std::map<Columns, SharedValueSet> values;
  };

  Columns columns_of(const Terms& list, const TermReader& terms);
  Body& body_of(const Element& element, const TermReader& terms);

  const Aliases& aliases_;
  Instance& instance_;
  std::map<Element, Body> bodies_;
  std::map<Element, std::shared_ptr<const Automaton>> automata_;
};

}  // namespace becc
