#include "frontend/semantics.hpp"

#include <algorithm>

namespace becc {
namespace {

struct Definitions {
  std::span<const Value> assignment;

  bool operator()(const Extension& table) const {
    const auto lists_the_assignment = [&]<class Cell>(const Buffer<Cell>& cells) {
      const auto matches = [&](VarId variable, Cell cell) {
        return cell == kAny<Cell> || cell == assignment[variable];
      };
      for (size_t row = 0; row < cells.size(); row += table.scope.size()) {
        if (std::equal(table.scope.begin(), table.scope.end(), &cells[row], matches)) return true;
      }
      return false;
    };
    return std::visit(lists_the_assignment, table.tuples->cells) == table.supports;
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
