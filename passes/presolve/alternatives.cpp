#include "passes/presolve/alternatives.hpp"

#include <algorithm>

#include "frontend/text/stop.hpp"
#include "passes/ir/conflict_graph.hpp"
#include "runtime/parameters/parameters.hpp"

namespace becc::passes {
namespace {

/// Twice a variable, plus its value.
using LiteralId = uint32_t;

std::optional<std::pair<LiteralId, LiteralId>> excluded_pair(const Constraint& constraint) {
  const auto* const clause = std::get_if<BooleanClause>(&constraint.form);
  if (clause == nullptr || clause->literals.size() != 2 ||
      clause->literals[0].variable == clause->literals[1].variable)
    return std::nullopt;
  const auto opposite = [](BooleanLiteral literal) { return 2 * literal.variable + (literal.value ? 0 : 1); };
  return std::pair(opposite(clause->literals[0]), opposite(clause->literals[1]));
}

/// The pairs of literals that exclude each other, and are in no group yet.
class Exclusions {
 public:
  explicit Exclusions(const Instance& instance)
      : neighbours_(2 * instance.variables.size()), hits_(2 * instance.variables.size()) {
    for (const Constraint& constraint : instance.constraints) {
      if (const auto pair = excluded_pair(constraint)) {
        neighbours_.add_edge(pair->first, pair->second);
        budget_ += params.at_most_one_effort;
      }
    }
    neighbours_.finish();
  }

  [[nodiscard]] bool has(LiteralId a, LiteralId b) const { return neighbours_.has_edge(a, b); }

  /// Takes out a large clique around the literal, or returns none.
  std::vector<LiteralId> take_clique(LiteralId first) {
    if (neighbours_[first].size() + 1 < params.at_most_one_min_size || work_ > budget_) return {};
    std::vector<LiteralId> clique = grow(first);
    if (clique.size() < params.at_most_one_min_size) return {};
    neighbours_.remove_edges_within(clique, work_);
    return clique;
  }

 private:
  void count_neighbours(LiteralId literal, int step) {
    for (const LiteralId neighbour : neighbours_[literal]) hits_[neighbour] += step;
    work_ += neighbours_[literal].size();
  }

  /// The neighbours of `marked` have their hits. A parent of thousands is searched, not scanned.
  int common_neighbours(LiteralId marked, LiteralId other) {
    constexpr size_t kStepsPerSearch = 16;
    int common = 0;
    work_ += std::min(neighbours_[other].size(), kStepsPerSearch * neighbours_[marked].size());
    if (neighbours_[other].size() > kStepsPerSearch * neighbours_[marked].size()) {
      for (const LiteralId neighbour : neighbours_[marked]) common += has(other, neighbour) ? 1 : 0;
    } else {
      for (const LiteralId neighbour : neighbours_[other]) common += hits_[neighbour];
    }
    return common;
  }

  /// Greedily, those first that have most neighbours in common with it.
  std::vector<LiteralId> grow(LiteralId first) {
    std::vector<std::pair<int, LiteralId>> candidates;
    count_neighbours(first, 1);
    for (const LiteralId candidate : neighbours_[first]) {
      if (const int common = common_neighbours(first, candidate); common > 0)
        candidates.emplace_back(-common, candidate);
    }
    count_neighbours(first, -1);
    std::ranges::sort(candidates);
    std::vector<LiteralId> ordered;
    ordered.reserve(candidates.size());
    for (const auto& [rank, candidate] : candidates) ordered.push_back(candidate);
    return neighbours_.grow_clique(first, ordered, work_);
  }

  ConflictGraph neighbours_;
  std::vector<int> hits_;  // all 0 between calls
  size_t work_ = 0;
  size_t budget_ = 0;
};

Sum at_most_one_of(const std::vector<LiteralId>& clique) {
  Sum sum{.condition = {Op::kLe, constant(1)}};
  for (const LiteralId literal : clique) {
    sum.list.push_back(Expr::variable(literal / 2));
    sum.coefficients.push_back(constant(literal % 2 == 1 ? 1 : -1));
    sum.condition.operand.value -= literal % 2 == 1 ? 0 : 1;
  }
  return sum;
}

}  // namespace

void group_alternatives(Instance& instance) {
  if (std::ranges::none_of(instance.constraints,
                           [](const Constraint& each) { return excluded_pair(each).has_value(); }))
    return;
  Exclusions exclusions(instance);
  for (LiteralId literal = 0; literal < 2 * instance.variables.size(); ++literal) {
    heed_stop();
    for (std::vector<LiteralId> clique; !(clique = exclusions.take_clique(literal)).empty();)
      instance.constraints.push_back({at_most_one_of(clique), instance.variables[literal / 2].line});
  }
  std::erase_if(instance.constraints, [&](const Constraint& constraint) {
    const auto pair = excluded_pair(constraint);
    return pair && !exclusions.has(pair->first, pair->second);
  });
}

}  // namespace becc::passes
