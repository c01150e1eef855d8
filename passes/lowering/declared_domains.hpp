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
  /// Equal domains come back as one object.
  Domain values(VarId variable);
  /// The memory that the values of all constrained variables would take. Refuses a domain past the limit.
  [[nodiscard]] double bytes_needed() const;

 private:
  using SharedSet = std::shared_ptr<const ValueSet>;

  [[nodiscard]] const SharedSet& shared_set(VarId variable) const {
    return variable < narrowed_.size() ? narrowed_[variable] : instance_.variables[variable].domain;
  }
  void restrict_to(VarId variable, const ValueSet& allowed);

  const Instance& instance_;  // may gain variables
  std::vector<SharedSet> narrowed_;
  std::map<ValueSet, Domain> spelled_out_;
  Domains by_variable_;
};

}  // namespace becc
