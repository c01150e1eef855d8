// Writes the direct CNF encoding of an instance of small tables, for comparing with SAT solvers: a Boolean
// per value, exactly one per variable, and a clause per forbidden tuple. A two-valued variable is a single
// Boolean.
#include <algorithm>
#include <iostream>
#include <sstream>

#include "frontend/instance/instance.hpp"
#include "frontend/instance/semantics.hpp"
#include "frontend/read.hpp"
#include "frontend/text/error.hpp"
#include "tools/cli/command_line.hpp"

namespace becc {
namespace {

class DirectEncoding {
 public:
  explicit DirectEncoding(const Instance& instance) : assignment_(instance.variables.size()) {
    for (const Variable& variable : instance.variables) add_variable(variable.domain->values());
    for (const Constraint& constraint : instance.constraints) {
      std::vector<VarId> scope = variables_of(constraint);
      std::ranges::sort(scope);
      scope.erase(std::ranges::unique(scope).begin(), scope.end());
      double tuples = 1;
      for (const VarId variable : scope) tuples *= static_cast<double>(literals_[variable].size());
      if (tuples > 1e6) unsupported("too many tuples for a direct encoding", constraint.line);
      forbid(constraint, scope, {});
    }
  }

  void print(std::ostream& out) const {
    out << "p cnf " << booleans_ << " " << clauses_ << "\n" << text_.str();
  }

 private:
  void add_clause(const std::vector<int>& clause) {
    for (const int literal : clause) text_ << literal << " ";
    text_ << "0\n";
    ++clauses_;
  }

  void add_variable(const std::vector<Value>& values) {
    auto& own = literals_.emplace_back();
    if (values.size() == 2) {
      ++booleans_;
      own = {{values[0], -booleans_}, {values[1], booleans_}};
      return;
    }
    std::vector<int> some;
    for (const Value value : values) {
      own.emplace_back(value, ++booleans_);
      for (const int other : some) add_clause({-other, -booleans_});
      some.push_back(booleans_);
    }
    add_clause(some);
  }

  void forbid(const Constraint& constraint, std::span<const VarId> rest, std::vector<int> clause) {
    if (rest.empty()) {
      if (!holds(constraint, assignment_)) add_clause(clause);
      return;
    }
    clause.push_back(0);
    for (const auto& [value, literal] : literals_[rest.front()]) {
      assignment_[rest.front()] = value;
      clause.back() = -literal;
      forbid(constraint, rest.subspan(1), clause);
    }
  }

  std::vector<std::vector<std::pair<Value, int>>> literals_;
  std::vector<Value> assignment_;
  int booleans_ = 0;
  size_t clauses_ = 0;
  std::ostringstream text_;
};

}  // namespace
}  // namespace becc

int main(int argc, char** argv) {
  becc::cli::CommandLine command("direct-cnf",
                                 "direct-cnf INSTANCE\n\nPrints the direct encoding in DIMACS format.");
  return command.run(argc, argv, [&] {
    const std::string file = command.files(1, 1).front();
    command.blame(file);
    becc::DirectEncoding(becc::read_instance(becc::Bytes::read(file))).print(std::cout);
    return becc::cli::kAnswered;
  });
}
