// The search for an assignment that satisfies some primitives, by their definitions alone.
#pragma once

#include <map>
#include <random>

#include "runtime/file/model.hpp"
#include "runtime/state/causes.hpp"
#include "runtime/state/domains.hpp"

namespace becc::rt {

/// Starts from the domains at the root. An explanation is wrong if, with its causes and the opposite of its
/// conclusion, the primitive still has a solution.
class CounterexampleSearch {
 public:
  CounterexampleSearch(const Model& model, const Domains& domains, std::vector<format::Primitive> primitives);

  void exclude(const ValueBits& values);
  /// Gives up after about `params.check_effort` nodes, so it can miss one.
  bool finds_one(std::mt19937_64& random);

 private:
  /// The candidates are the indices at those positions, or for a bounds variable the positions themselves.
  struct Variable {
    std::vector<uint32_t> indices;
    format::Interval positions;
  };
  enum class Outcome { kNoSolution, kFound, kUnknown };

  Variable& variable_of(Node node);
  [[nodiscard]] format::Interval interval_of(ViewId view) const;
  [[nodiscard]] bool all_may_hold() const;
  Outcome descend(uint64_t& nodes_left, std::mt19937_64& random);

  const Model& model_;
  const Domains& domains_;
  std::vector<format::Primitive> primitives_;
  std::map<Node, Variable> variables_;
};

}  // namespace becc::rt
