#include "runtime/configuration/alternatives.hpp"

#include <map>

#include "runtime/configuration/choice.hpp"
#include "runtime/questions/queries.hpp"

namespace becc::rt {
namespace {

using Assumptions = std::vector<Assumption>;

bool have_one_in_common(const Assumptions& a, const Assumptions& b) {
  return std::ranges::find_first_of(a, b) != a.end();
}

/// Whether at most `more` further assumptions make `chosen` meet every conflict.
bool extend_hitting_set(const std::vector<Assumptions>& conflicts, size_t more, Assumptions& chosen,
                        Portfolio& portfolio) {
  poll(portfolio);
  const Assumptions* first = nullptr;
  Assumptions taken;
  size_t disjoint = 0;
  for (const Assumptions& conflict : conflicts) {
    if (have_one_in_common(conflict, chosen) || have_one_in_common(conflict, taken)) continue;
    if (++disjoint > more) return false;
    if (first == nullptr) first = &conflict;
    taken.insert(taken.end(), conflict.begin(), conflict.end());
  }
  if (first == nullptr) return true;
  // The latest choice is the likeliest to be given up.
  for (size_t index = first->size(); index-- > 0; chosen.pop_back()) {
    chosen.push_back((*first)[index]);
    if (extend_hitting_set(conflicts, more - 1, chosen, portfolio)) return true;
  }
  return false;
}

}  // namespace

/// Each solution that is given splits the rest of its part by the first variable in which they differ
/// (Lawler, 1972).
Ranking cheapest_solutions(ModelCounter& counter, Portfolio& portfolio, const Subproblem& assumed,
                           std::span<const Price> prices, size_t count) {
  const Image& image = portfolio.model().image();
  std::multimap<Value, std::pair<Optimum, Subproblem>> parts;
  Ranking ranking;
  const auto open = [&](const Subproblem& part) {
    const Optimum best = portfolio.main_thread().should_stop(1) ? Optimum() : counter.cheapest(part, prices);
    if (best.is_proved()) parts.insert({best.cost, {best, part}});
    if (parts.size() > count - ranking.best.size()) parts.erase(std::prev(parts.end()));
    return best.is_proved() || best.status == Status::kUnsatisfiable;
  };
  if (!open(assumed)) return ranking;
  while (!parts.empty()) {
    auto [best, rest] = std::move(parts.extract(parts.begin()).mapped());
    ranking.best.push_back(best);
    for (size_t variable = 0; variable < best.values.size() && ranking.best.size() < count; ++variable) {
      const Node node = image.variables[variable].node;
      const Assumption same{variable, best.values[variable], true};
      if (node == kNone || std::ranges::count(rest.assumptions, same) > 0) continue;
      rest.assumptions.push_back({variable, same.value, false});
      if (!open(rest)) return ranking;
      rest.assumptions.back() = same;
    }
  }
  ranking.status = ranking.best.empty() ? Status::kUnsatisfiable : Status::kSatisfiable;
  return ranking;
}

/// By implicit hitting sets (Reiter, 1987).
ConflictAnswer smallest_correction(Portfolio& portfolio, const Subproblem& assumed) {
  std::vector<Assumptions> conflicts;
  Assumptions dropped;
  while (true) {
    Subproblem rest = assumed;
    std::erase_if(rest.assumptions,
                  [&](const Assumption& each) { return std::ranges::count(dropped, each) > 0; });
    ConflictAnswer conflict = minimal_conflict(portfolio, rest);
    if (conflict.status == Status::kSatisfiable && !dropped.empty()) return {Status::kUnsatisfiable, dropped};
    if (conflict.assumptions.empty()) return conflict;
    conflicts.push_back(std::move(conflict.assumptions));
    for (size_t size = std::exchange(dropped, {}).size();
         !extend_hitting_set(conflicts, size, dropped, portfolio);)
      ++size;
  }
}

}  // namespace becc::rt
