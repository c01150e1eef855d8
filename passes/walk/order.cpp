// Finds an order of the variables in which a walk over the tables' tries is cheap, by simulated annealing.
// Search that chooses as it goes cannot see which dozen variables are the most tightly bound together; this
// can. It plans no walk where search is likely to win.
#include <algorithm>
#include <cmath>
#include <random>
#include <set>

#include "frontend/text/stop.hpp"
#include "passes/walk/passes.hpp"
#include "passes/walk/walk_cost.hpp"
#include "runtime/parameters/parameters.hpp"

namespace becc::passes {
namespace {

class Annealer {
 public:
  Annealer(WalkCost& cost, Scope start) : cost_(cost), best_(std::move(start)), least_(cost.of(best_)) {}

  [[nodiscard]] const Scope& best() const { return best_; }
  [[nodiscard]] double least() const { return least_; }

  /// From the best so far, cooling down to nothing.
  void anneal(size_t moves) {
    Scope current = best_;
    Scope next;
    double current_cost = least_;
    for (size_t left = moves; left > 0; --left) {
      heed_stop();
      next = current;
      change(next);
      const double next_cost = cost_.of(next);
      const double temperature =
          params.walk_temperature * static_cast<double>(left) / static_cast<double>(moves);
      if (next_cost * std::pow(std::ldexp(static_cast<double>(random_()), -64), temperature) > current_cost)
        continue;
      current.swap(next);
      current_cost = next_cost;
      if (current_cost < least_) std::tie(best_, least_) = std::tie(current, current_cost);
    }
  }

 private:
  /// The tree is widest in the first half, so one end of the move lies there.
  void change(Scope& order) {
    const auto a = static_cast<ptrdiff_t>(random_() % (order.size() * 2 / 3 + 1));
    const auto b = static_cast<ptrdiff_t>(random_() % order.size());
    const auto first = order.begin() + std::min(a, b);
    const auto last = order.begin() + std::max(a, b);
    switch (random_() % 3) {
      case 0: std::iter_swap(first, last); break;
      case 1: std::rotate(first, first + 1, last + 1); break;
      default: std::rotate(first, last, last + 1);
    }
  }

  WalkCost& cost_;
  Scope best_;
  double least_;
  std::mt19937_64 random_{1};  // NOLINT(cert-msc32-c,cert-msc51-cpp): files must be reproducible
};

/// On small or binary tables, propagation is cheap and learning strong.
bool suits_a_walk(const Tables& ir, size_t variables) {
  size_t rows = 0;
  for (const Table& table : ir.tables) rows += table.arity() > 2 ? table.rows() : 0;
  return variables <= params.walk_max_variables && rows > params.walk_min_mean_rows * ir.tables.size();
}

/// In columns visited, each of which takes as long as two reads. It is a part of the walk's work. As search
/// may win at once, it also stays near the time of reading the tables, or under a tenth of a second for a
/// proof.
double fair_effort(double work, double cells, double columns, bool is_a_proof) {
  const double usual = std::min({work / 6, 10 * cells + 1000 * columns, 4e6 + cells / 2});
  return std::max(usual, is_a_proof ? std::min(work / 20, 1e7) : 0);
}

size_t room_for_tries(double cells, const CompileOptions& options) {
  return static_cast<size_t>(std::min(params.walk_base_bytes + params.walk_bytes_per_cell * cells,
                                      static_cast<double>(options.memory_limit) / 8));
}

}  // namespace

void order(Unit& unit, const CompileOptions& options) {
  const auto& ir = std::get<Tables>(unit.ir);
  Scope variables;
  for (VarId variable = 0; variable < ir.domains.size(); ++variable) {
    if (ir.domains[variable] && ir.domains[variable]->size() > Walk::kMaxValues) return;
    if (ir.domains[variable]) variables.push_back(variable);
  }
  std::set<const Relation*> relations;
  double cells = 0;  // of the distinct relations, as the source had them
  double columns = 0;
  for (const Table& table : ir.tables) {
    if (table.relation->starred()) return;
    if (relations.insert(table.relation.get()).second) cells += static_cast<double>(table.relation->cells());
    columns += static_cast<double>(table.arity());
  }
  const bool is_forced = options.walking == Walking::kAlways;
  if (!unit.primitives.empty() || ir.tables.empty() || !(is_forced || suits_a_walk(ir, variables.size())))
    return;

  WalkCost cost(ir);
  Annealer annealer(cost, variables);
  const auto work = [&] { return annealer.least() / (1 + cost.expected_solutions()); };
  const bool is_a_proof = cost.expected_solutions() < 1;
  constexpr double kHopeless = 1e18;
  double effort = 0;
  for (double moves = 256;; moves *= 2) {
    const double affordable = (fair_effort(work(), cells, columns, is_a_proof) - effort) / columns;
    if (!(affordable > moves / 4)) break;
    annealer.anneal(static_cast<size_t>(std::min(moves, affordable)));
    effort += moves * columns;
    if (!(work() < kHopeless)) break;
  }
  if (is_forced || (work() < params.walk_max_reads && work() > cells / params.walk_cells_per_read))
    unit.walk = {annealer.best(), annealer.least(), room_for_tries(cells, options), ir.domains, ir.tables};
}

}  // namespace becc::passes
