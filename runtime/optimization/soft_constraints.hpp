// The constraints as local search sees them: each may be violated, by degrees.
#pragma once

#include <memory>
#include <optional>

#include "runtime/file/model.hpp"
#include "runtime/optimization/incumbent.hpp"

namespace becc::rt {

/// Follows an assignment of all variables, which must outlive it.
class SoftConstraint {
 public:
  SoftConstraint() = default;
  SoftConstraint(const SoftConstraint&) = delete;
  SoftConstraint& operator=(const SoftConstraint&) = delete;
  virtual ~SoftConstraint() = default;

  /// 0 if it holds, and about 1 for each variable that would have to change.
  [[nodiscard]] virtual double violation() const = 0;
  /// The variable in that slot had the value `from` until now.
  virtual void moved(uint32_t /*slot*/, int64_t /*from*/) {}
  /// For a bounds variable: the value at which the constraint would just hold, if it can tell.
  [[nodiscard]] virtual std::optional<Int128> turning_point(uint32_t /*slot*/) const { return std::nullopt; }

  /// By slot; distinct.
  std::vector<Node> variables;
  /// Of the last move and its violation, where a simple constraint takes 1.
  uint32_t work = 1;
};

using SoftConstraints = std::vector<std::unique_ptr<SoftConstraint>>;

/// They leave out lex, inverse, circuit and the scheduling primitives, links
/// between factors, the edges of a factor that are stored as lists, and the primitives on `ignored`.
SoftConstraints soft_constraints_of(const Model& model, const NodeValues& values, Node ignored);

}  // namespace becc::rt
