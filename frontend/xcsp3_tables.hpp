#pragma once

#include <map>

#include "frontend/terms.hpp"
#include "frontend/xcsp3.hpp"

namespace becc {

/// Reads `<extension>`. Each body is scanned once, however many constraints use it.
class TableReader {
 public:
  TableReader(const Aliases& aliases, Instance& instance) : aliases_(aliases), instance_(instance) {}

  Constraint::Form read(const Element& extension, const TermReader& terms);

 private:
  const Aliases& aliases_;
  Instance& instance_;
  std::map<std::pair<Element, size_t>, std::shared_ptr<const Tuples>> tuples_;  // by body and arity
  std::map<Element, std::shared_ptr<const ValueSet>> value_sets_;
};

}  // namespace becc
