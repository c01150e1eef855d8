#include <algorithm>
#include <functional>

#include "frontend/instance/semantics.hpp"
#include "tests/support/support.hpp"

namespace becc::test {
namespace {

/// Assigns the nodes in order, and runs each check as soon as its last node has a value.
class Backtracker {
 public:
  using Check = std::function<bool(const std::vector<Value>&)>;

  /// A node without values is skipped. Solutions are projected on the `shown` nodes, which come first.
  void add_node(std::vector<Value> values, bool shown) {
    if (shown) shown_end_ = domains_.size() + 1;
    domains_.push_back(std::move(values));
    checks_.emplace_back();
    assignment_.push_back(0);
    positions_.push_back(0);
  }
  void add_check(const Scope& scope, Check check) {
    if (scope.empty()) {
      possible_ &= check(assignment_);
    } else {
      checks_[std::ranges::max(scope)].push_back(remembering(scope, std::move(check)));
    }
  }

  Solutions run() {
    if (possible_) extend(0);
    return solutions_;
  }

 private:
  /// The plain definitions scan whole tables, so each tuple is judged only once.
  Check remembering(const Scope& scope, Check check) const {
    constexpr double kMaxTuples = 1 << 20;
    double tuples = 1;
    for (const VarId node : scope) tuples *= static_cast<double>(domains_[node].size());
    if (tuples == 0 || tuples > kMaxTuples) return check;
    return [this, scope, check, known = std::vector<int8_t>(static_cast<size_t>(tuples), -1)](
               const std::vector<Value>& assignment) mutable {
      size_t tuple = 0;
      for (const VarId node : scope) tuple = tuple * domains_[node].size() + positions_[node];
      if (known[tuple] < 0) known[tuple] = check(assignment) ? 1 : 0;
      return known[tuple] == 1;
    };
  }

  bool extend(size_t node) {
    if (node == domains_.size()) {
      Solution solution;
      for (size_t shown = 0; shown < shown_end_; ++shown) {
        if (!domains_[shown].empty()) solution.push_back(assignment_[shown]);
      }
      solutions_.insert(solution);
      return true;
    }
    if (domains_[node].empty()) return extend(node + 1);
    for (size_t& position = positions_[node] = 0; position < domains_[node].size(); ++position) {
      assignment_[node] = domains_[node][position];
      const bool consistent =
          std::ranges::all_of(checks_[node], [&](const Check& check) { return check(assignment_); });
      if (consistent && extend(node + 1) && node >= shown_end_) return true;  // one witness is enough
    }
    return false;
  }

  std::vector<std::vector<Value>> domains_;
  std::vector<std::vector<Check>> checks_;
  std::vector<Value> assignment_;
  std::vector<size_t> positions_;  // of its values in their domains
  size_t shown_end_ = 0;
  bool possible_ = true;
  Solutions solutions_;
};

bool row_matches(const Table& table, size_t row, size_t column, const ValueLists& domains,
                 const std::vector<Value>& assignment) {
  const VarId node = table.scope[column];
  const Index cell = table.relation->at(row, column);
  return cell == kStar<Index> ||
         assignment[node] == (node < domains.size() ? (*domains[node])[cell] : Value{cell});
}

void add_table(Backtracker& backtracker, const Table& table, const ValueLists& domains) {
  backtracker.add_check(table.scope, [&](const std::vector<Value>& assignment) {
    for (size_t row = 0; row < table.rows(); ++row) {
      size_t column = 0;
      while (column < table.arity() && row_matches(table, row, column, domains, assignment)) ++column;
      if (column == table.arity()) return !table.negative;
    }
    return table.negative;
  });
}

/// A set of its rows, since a scan for each tuple would take most of the tests' time.
void add_extension(Backtracker& backtracker, const Constraint& constraint, const Extension& table) {
  Solutions rows;
  bool starred = false;
  for (size_t row = 0; row < table.tuples->size(); ++row) {
    Solution tuple;
    for (size_t column = 0; column < table.scope.size(); ++column)
      tuple.push_back(table.tuples->at(row, column));
    starred |= std::ranges::count(tuple, kAny<Value>) > 0;
    rows.insert(std::move(tuple));
  }
  backtracker.add_check(table.scope, [&, rows, starred](const std::vector<Value>& values) {
    if (starred) return holds(constraint, values);
    Solution tuple;
    for (const VarId variable : table.scope) tuple.push_back(values[variable]);
    return rows.contains(tuple) == table.supports;
  });
}

void add_variables(Backtracker& backtracker, const Instance& instance, const ValueLists& domains) {
  for (size_t id = 0; id < domains.size(); ++id) {
    backtracker.add_node(domains[id] ? *domains[id] : std::vector<Value>(),
                         !instance.variables[id].auxiliary);
  }
}

}  // namespace

Solutions brute_force(const Instance& instance) {
  Backtracker backtracker;
  for (const Variable& variable : instance.variables) {
    backtracker.add_node(variable.constrained ? variable.domain->values() : std::vector<Value>(),
                         !variable.auxiliary);
  }
  for (const Constraint& constraint : instance.constraints) {
    if (const auto* const table = std::get_if<Extension>(&constraint.form)) {
      add_extension(backtracker, constraint, *table);
    } else {
      backtracker.add_check(variables_of(constraint),
                            [&](const std::vector<Value>& values) { return holds(constraint, values); });
    }
  }
  return backtracker.run();
}

Solutions brute_force(const Unit& unit) {
  Backtracker backtracker;
  if (const auto* tables = std::get_if<Tables>(&unit.ir)) {
    add_variables(backtracker, unit.instance, tables->domains);
    for (const Table& table : tables->tables) add_table(backtracker, table, tables->domains);
  } else if (const auto* csp = std::get_if<BinaryCsp>(&unit.ir)) {
    add_variables(backtracker, unit.instance, csp->domains);
    for (size_t index = 0; index < csp->factors.size(); ++index) {
      const Factor& factor = csp->factors[index];
      const VarId node = csp->node_of_factor(index);
      backtracker.add_node(first_indices<std::vector<Value>>(factor.table.rows()), false);
      Scope scope{node};
      for (const Index column : factor.mapped) scope.push_back(factor.table.scope[column]);
      backtracker.add_check(scope, [&factor, node, csp](const std::vector<Value>& assignment) {
        return std::ranges::all_of(factor.mapped, [&](Index column) {
          return row_matches(factor.table, static_cast<size_t>(assignment[node]), column, csp->domains,
                             assignment);
        });
      });
    }
    for (const Link& link : csp->links) add_table(backtracker, link.table, csp->domains);
  } else {
    return std::holds_alternative<Refuted>(unit.ir) ? Solutions() : brute_force(unit.instance);
  }
  return backtracker.run();
}

}  // namespace becc::test
