// The arguments of one call, as the types that its predicate takes.
#pragma once

#include "frontend/flatzinc/meanings.hpp"

namespace becc::flatzinc {

/// Each accessor throws `InputError` for an argument of another type.
class CallArguments {
 public:
  CallArguments(std::string_view predicate, std::span<const Argument> arguments, const Meanings& meanings)
      : predicate_(predicate), arguments_(arguments), meanings_(meanings) {}

  [[nodiscard]] size_t size() const { return arguments_.size(); }
  [[nodiscard]] Expr term(size_t index) const { return meanings_.of(atom(index)); }
  [[nodiscard]] Value integer(size_t index) const;
  [[nodiscard]] const ValueSet& set(size_t index) const;
  /// With `first`, as positions that count from there.
  [[nodiscard]] Terms terms(size_t index, Value first = 0) const;
  [[nodiscard]] std::vector<Value> integers(size_t index) const;
  [[nodiscard]] const std::vector<ValueSet>& sets(size_t index) const;
  /// The same for all uses of a named array.
  [[nodiscard]] const Collection& array(size_t index) const;
  /// From coefficients, terms and the other side, which are the first three arguments.
  [[nodiscard]] Sum linear_sum(Op op) const;
  void require(bool holds, const char* what) const;

 private:
  [[nodiscard]] Atom atom(size_t index) const;
  void require_type(bool holds, size_t index, const char* type) const;

  std::string_view predicate_;
  std::span<const Argument> arguments_;
  const Meanings& meanings_;
};

Expr counted_from(Expr position, Value first);

}  // namespace becc::flatzinc
