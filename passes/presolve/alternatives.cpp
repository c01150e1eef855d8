#include "passes/presolve/alternatives.hpp"

#include <algorithm>

#include "frontend/text/stop.hpp"

namespace becc::passes {
namespace {

/// Twice a variable, plus its value.
using Choice = uint32_t;

std::optional<std::pair<Choice, Choice>> excluded_pair(const Constraint& constraint) {
  const auto* const clause = std::get_if<BooleanClause>(&constraint.form);
  if (clause == nullptr || clause->literals.size() != 2 ||
      clause->literals[0].variable == clause->literals[1].variable)
    return std::nullopt;
  const auto opposite = [](BooleanClause::Literal literal) {
    return 2 * literal.variable + (literal.value ? 0 : 1);
  };
  return std::pair(opposite(clause->literals[0]), opposite(clause->literals[1]));
}

/// The pairs of choices that exclude each other, and are in no group yet.
class Exclusions {
 public:
  explicit Exclusions(const Instance& instance)
      : rivals_(2 * instance.variables.size()), hits_(rivals_.size()) {
    constexpr size_t kWorkPerPair = 100;
    for (const Constraint& constraint : instance.constraints) {
      if (const auto pair = excluded_pair(constraint)) {
        rivals_[pair->first].push_back(pair->second);
        rivals_[pair->second].push_back(pair->first);
        budget_ += kWorkPerPair;
      }
    }
    for (std::vector<Choice>& own : rivals_) {
      std::ranges::sort(own);
      own.erase(std::unique(own.begin(), own.end()), own.end());
    }
  }

  [[nodiscard]] bool has(Choice a, Choice b) const { return std::ranges::binary_search(rivals_[a], b); }

  /// Takes out a large clique around the choice, or returns none.
  std::vector<Choice> take_clique(Choice first) {
    constexpr size_t kLeastSize = 5;
    if (rivals_[first].size() + 1 < kLeastSize || work_ > budget_) return {};
    std::vector<Choice> clique = grow(first);
    if (clique.size() < kLeastSize) return {};
    for (const Choice member : clique) hits_[member] = 1;
    for (const Choice member : clique)
      std::erase_if(rivals_[member], [&](Choice other) { return hits_[other] != 0; });
    for (const Choice member : clique) hits_[member] = 0;
    return clique;
  }

 private:
  void count_rivals(Choice choice, int step) {
    for (const Choice rival : rivals_[choice]) hits_[rival] += step;
    work_ += rivals_[choice].size();
  }

  /// The rivals of `marked` have their hits. A parent of thousands is searched, not scanned.
  int common_rivals(Choice marked, Choice other) {
    constexpr size_t kStepsPerSearch = 16;
    int common = 0;
    work_ += std::min(rivals_[other].size(), kStepsPerSearch * rivals_[marked].size());
    if (rivals_[other].size() > kStepsPerSearch * rivals_[marked].size()) {
      for (const Choice rival : rivals_[marked]) common += has(other, rival) ? 1 : 0;
    } else {
      for (const Choice rival : rivals_[other]) common += hits_[rival];
    }
    return common;
  }

  /// Greedily, those first that have most rivals in common with it.
  std::vector<Choice> grow(Choice first) {
    std::vector<std::pair<int, Choice>> candidates;
    count_rivals(first, 1);
    for (const Choice candidate : rivals_[first]) {
      if (const int common = common_rivals(first, candidate); common > 0)
        candidates.emplace_back(-common, candidate);
    }
    std::ranges::sort(candidates);
    std::vector<Choice> clique = {first};
    for (const auto& [rank, candidate] : candidates) {
      const auto is_rival = [&, own = candidate](Choice member) { return ++work_, has(member, own); };
      if (std::all_of(clique.begin() + 1, clique.end(), is_rival)) clique.push_back(candidate);
    }
    count_rivals(first, -1);
    return clique;
  }

  std::vector<std::vector<Choice>> rivals_;  // ascending
  std::vector<int> hits_;                    // all 0 between calls
  size_t work_ = 0;
  size_t budget_ = 0;
};

Sum at_most_one_of(const std::vector<Choice>& clique) {
  Sum sum{.condition = {Op::kLe, constant(1)}};
  for (const Choice choice : clique) {
    sum.list.push_back(Expr::variable(choice / 2));
    sum.coefficients.push_back(constant(choice % 2 == 1 ? 1 : -1));
    sum.condition.operand.value -= choice % 2 == 1 ? 0 : 1;
  }
  return sum;
}

}  // namespace

void group_alternatives(Instance& instance) {
  if (std::ranges::none_of(instance.constraints,
                           [](const Constraint& each) { return excluded_pair(each).has_value(); }))
    return;
  Exclusions exclusions(instance);
  for (Choice choice = 0; choice < 2 * instance.variables.size(); ++choice) {
    heed_stop();
    for (std::vector<Choice> clique; !(clique = exclusions.take_clique(choice)).empty();)
      instance.constraints.push_back({at_most_one_of(clique), instance.variables[choice / 2].line});
  }
  std::erase_if(instance.constraints, [&](const Constraint& constraint) {
    const auto pair = excluded_pair(constraint);
    return pair && !exclusions.has(pair->first, pair->second);
  });
}

}  // namespace becc::passes
