// The variables' domains before they are spelled out.
#pragma once

#include "passes/ir/ir.hpp"

namespace becc {

/// The variables' domains as intervals, cut down by unary tables and, where they are wide, by the values
/// that positive tables list. Nothing is spelled out before it is asked for, so memory follows the
/// tables and not the declarations.
class DeclaredDomains {
 public:
  /// Throws `Refuted` if a domain runs empty.
  explicit DeclaredDomains(const Instance& instance);

  [[nodiscard]] const ValueSet& set(VarId variable) const { return *shared_set(variable); }
  [[nodiscard]] const SharedValueSet& shared_set(VarId variable) const {
    return variable < narrowed_.size() ? narrowed_[variable] : instance_.variables[variable].domain;
  }
  /// Throws `Refuted` if the domain runs empty.
  void restrict_to(VarId variable, const ValueSet& allowed);
  /// Equal domains come back as one object.
  ValueList values(VarId variable);
  /// The memory that the values of all constrained variables but the bounds variables would take. Refuses a
  /// domain past the limit.
  [[nodiscard]] double bytes_needed(const PrimitiveSet& primitives) const;

 private:
  const Instance& instance_;  // may gain variables
  std::vector<SharedValueSet> narrowed_;
  std::map<ValueSet, ValueList> spelled_out_;
  ValueLists by_variable_;
};

}  // namespace becc
