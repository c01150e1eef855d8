#pragma once

#include <memory>
#include <variant>
#include <vector>

#include "frontend/expression.hpp"
#include "frontend/tuples.hpp"

namespace becc {

struct Extension {
  std::vector<VarId> scope;              // may repeat a variable
  std::shared_ptr<const Tuples> tuples;  // one copy for a whole group
  bool supports = true;
};

/// A unary table.
struct Membership {
  VarId variable = 0;
  std::shared_ptr<const ValueSet> values;
  bool supports = true;
};

struct Constraint {
  using Form = std::variant<Extension, Membership>;
  Form form;
  uint32_t line = 0;
};

/// With repeats.
std::vector<VarId> variables_of(const Constraint& constraint);

}  // namespace becc
