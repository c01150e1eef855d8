// The mechanisms that turn constraints into tables.
#pragma once

#include <string>
#include <unordered_map>
#include <utility>

#include "frontend/instance/shorthands.hpp"
#include "passes/lowering/to_tables/declared_domains.hpp"
#include "passes/lowering/to_tables/diagram.hpp"
#include "passes/lowering/to_tables/lowerer.hpp"

namespace becc::lowering {

/// A term as a function of one variable.
struct View {
  VarId variable;
  ValueList inputs;
  std::vector<Value> outputs;  // per input
};

/// Turns expressions and machines into tables. Its auxiliary variables are functions of the variables that
/// were there, except the states of an ambiguous automaton, which it marks as undetermined.
class TableBuilder final : public Lowerer {
 public:
  /// Appends to the instance's constraints. The tables already there narrow the domains that it works with.
  /// With `makes_trees` a diagram becomes a binary constraint tree, and otherwise a chain of tables.
  TableBuilder(Instance& instance, bool makes_trees)
      : instance_(instance), domains_(instance), makes_trees_(makes_trees) {}

  /// The constraint that the next tables and errors belong to.
  void start(const Constraint& source);
  void expect(double tables, double work) const override;
  [[noreturn]] void refuse_diagram(double estimated_arcs) const;

  [[nodiscard]] ValueList values(VarId variable) { return domains_.values(variable); }
  [[nodiscard]] const ValueSet& value_set(VarId variable) const override { return domains_.set(variable); }
  /// The combinations of values of the term's variables.
  [[nodiscard]] double combinations(const Expr& term) const;
  VarId add_auxiliary(ValueSet domain) { return instance_.add_auxiliary(std::move(domain), line_); }
  void add(Extension table);
  /// Adds a unary table, and narrows the domain at once.
  void restrict_to(VarId variable, const ValueSet& values);

  void require(const Expr& predicate) override;
  void require_sum(Terms terms, Condition condition) override;
  /// Makes the machine accept the views' outputs. Its labels index their inputs.
  void require_accepted(const Machine& machine, const std::vector<View>& views, double estimated_arcs);
  void require_path(const Diagram& diagram, const std::vector<View>& views);

  VarId variable_for(const Expr& term) override;
  /// Makes an auxiliary variable only if the term has several variables, or far fewer values than its one.
  View view(const Expr& term);
  /// For the layers of a diagram. Refuses them beforehand if their values alone are too many.
  std::vector<View> views(const Terms& terms);

 private:
  struct Tabulated {
    std::shared_ptr<const Tuples> tuples;
    bool supports = true;
    ValueSet results;
  };
  enum class Mode { kPredicate, kFunction };

  void require_any(const Terms& options);
  bool try_as_sum(const Expr& comparison);
  bool try_as_definition(const Expr& equality);
  [[nodiscard]] bool is_small(const Expr& term) const;
  Expr shallow(Expr term);
  Expr fold(const Expr& term);
  Expr at_most_one_variable(const Expr& term);
  const Tabulated& tabulate(const Expr& term, const Scope& scope, Mode mode);
  VarId define(const Expr& small);
  void spend(double work);
  [[noreturn]] void refuse(double size, const char* unit, size_t limit) const;

  Instance& instance_;
  DeclaredDomains domains_;
  bool makes_trees_;
  const char* kind_ = "";
  uint32_t line_ = 0;
  double work_ = 0;
  std::unordered_map<std::string, VarId> variables_;
  std::unordered_map<std::string, Tabulated> tabulated_;
  std::vector<Value> assignment_;
};

/// The distinct variables, in order of first occurrence.
Scope scope_of(const Expr& term);

/// The values `v` for which `op(v, operand)` holds. Only `in` and `notin` take more than one value.
ValueSet values_allowed_by(Op op, const ValueSet& operand);

/// The variable and the values that it may take, if the predicate compares one variable with constants.
std::optional<std::pair<VarId, ValueSet>> as_unary_table(const Expr& predicate);

inline double pairs_among(size_t items) {
  return static_cast<double>(items) * static_cast<double>(items) / 2;
}

}  // namespace becc::lowering
