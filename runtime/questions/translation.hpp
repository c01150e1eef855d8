// Assumptions as decisions, and solutions as values.
#pragma once

#include <optional>

#include "becc/becc.hpp"
#include "runtime/file/image.hpp"
#include "runtime/state/decision.hpp"

/// Between the user's variables and values, and the search's nodes and value indices.
namespace becc::rt {

/// A value that a bounds variable may not take, which no bound can say.
struct Exclusion {
  Node bound;
  Value value;

  /// One of these must hold.
  [[nodiscard]] Decisions clause() const { return {at_most(bound, value - 1), at_least(bound, value + 1)}; }
  bool operator==(const Exclusion&) const = default;
};

struct Translated {
  Decisions decisions;
  std::vector<Exclusion> exclusions;
  /// A value per variable, of which those without a node are final.
  std::vector<Value> values;
};

/// Nothing if the assumptions ask for a value that the compiler deleted, or leave a variable without a node
/// no value.
std::optional<Translated> translate(const Image& image, const Subproblem& assumed);

/// The best value that the assumptions leave a variable without a node, if they leave any.
std::optional<Value> extreme_allowed(const Image& image, const Subproblem& assumed,
                                     const Objective& objective);

/// Decisions that give the variables those values, as far as the file still has them.
Decisions decisions_near(const Image& image, std::span<const Value> values);

/// Of a variable that has a node, which is fixed.
Value value_of(const Image& image, const Domains& domains, const format::Variable& variable);

/// Fills in the variables that have a node.
void read_solution(const Image& image, const Domains& domains, std::vector<Value>& values);

/// To ascending and separated ranges, all below `low`.
inline void append_range(std::vector<ValueRange>& ranges, Value low, Value high) {
  if (ranges.empty() || ranges.back().high != low - 1) ranges.push_back({low, high});
  ranges.back().high = high;
}

/// Adds a decision on that variable to the assumptions.
void append_assumption(const Image& image, size_t variable, const Decision& decision, Subproblem& assumed);

}  // namespace becc::rt
