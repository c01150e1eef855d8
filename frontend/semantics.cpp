#include "frontend/semantics.hpp"

namespace becc {
namespace {

struct Definitions {
  std::span<const Value> assignment;

  bool operator()(const Extension& table) const {
    const auto matches = [&](size_t row) {
      for (size_t column = 0; column < table.scope.size(); ++column) {
        const Value cell = table.tuples->at(row, column);
        if (cell != kAny<Value> && cell != assignment[table.scope[column]]) return false;
      }
      return true;
    };
    for (size_t row = 0, rows = table.tuples->size(); row < rows; ++row) {
      if (matches(row)) return table.supports;
    }
    return !table.supports;
  }

  bool operator()(const Membership& table) const {
    return table.values->contains(assignment[table.variable]) == table.supports;
  }
};

}  // namespace

bool holds(const Constraint& constraint, std::span<const Value> assignment) {
  return std::visit(Definitions{assignment}, constraint.form);
}

}  // namespace becc
