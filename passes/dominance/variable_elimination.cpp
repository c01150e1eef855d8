// Bounded variable elimination (Eén and Biere, SAT 2005): a Boolean's clauses give way to their resolvents,
// if those are hardly more.
#include <algorithm>

#include "frontend/text/stop.hpp"
#include "passes/dominance/clause_set.hpp"
#include "passes/dominance/reductions.hpp"
#include "runtime/parameters/parameters.hpp"

namespace becc::dominance {
namespace {

using Literals = ClauseSet::Literals;
using simplification::Truth;

class Eliminator {
 public:
  Eliminator(ClauseSet& clauses, const Instance& instance, std::vector<BooleanClause>& extension)
      : clauses_(clauses),
        instance_(instance),
        extension_(extension),
        marks_(2 * instance.variables.size()) {}

  /// The variables with the fewest pairs of clauses go first. Each round lets the clauses grow a little more.
  std::vector<VarId> run(std::vector<VarId> candidates) {
    std::vector<VarId> eliminated;
    for (size_t growth = 0; growth <= params.bve_max_growth && has_effort_left();) {
      std::ranges::stable_sort(candidates, {}, [&](VarId variable) {
        return clauses_.with(2 * variable).size() * clauses_.with(2 * variable + 1).size();
      });
      const size_t before = eliminated.size();
      for (const VarId variable : std::exchange(candidates, {}))
        (has_effort_left() && eliminate(variable, growth) ? eliminated : candidates).push_back(variable);
      if ((eliminated.size() - before) * params.bve_min_progress <= candidates.size())
        growth = std::max<size_t>(1, 2 * growth);
    }
    return eliminated;
  }

 private:
  [[nodiscard]] bool has_effort_left() const { return clauses_.effort() < params.bve_effort; }

  bool eliminate(VarId variable, size_t growth) {
    heed_stop();
    const std::array<Indices, 2> sides{clauses_.with(2 * variable), clauses_.with(2 * variable + 1)};
    if (sides[0].size() * sides[1].size() > params.bve_max_pairs || !can_be_extended(variable, sides))
      return false;
    gate_.clear();
    if (!find_gate(2 * variable)) find_gate(2 * variable + 1);
    std::vector<std::pair<Literals, uint32_t>> resolvents;
    for (const Index first : sides[0]) {
      for (const Index second : sides[1]) {
        // With a definition, the resolvents among its own clauses or among the others follow from the rest.
        if (!gate_.empty() && is_in_gate(first) == is_in_gate(second)) continue;
        if (!resolve(first, second, variable)) continue;
        if (resolvent_.size() > params.bve_max_length ||
            resolvents.size() == sides[0].size() + sides[1].size() + growth)
          return false;
        resolvents.emplace_back(resolvent_, clauses_.line(first));
      }
    }
    const size_t smaller = sides[0].size() <= sides[1].size() ? 0 : 1;
    record(variable, smaller == 1, sides[smaller]);
    for (const Indices& side : sides) {
      for (const Index clause : side) clauses_.remove(clause);
    }
    for (auto& [literals, line] : resolvents) clauses_.add(std::move(literals), line);
    clauses_.subsume_by_new_ones();
    return true;
  }

  /// A solution has no auxiliary variables, so a declared one must get its value from declared ones.
  [[nodiscard]] bool can_be_extended(VarId variable, const std::array<Indices, 2>& sides) const {
    const auto is_auxiliary = [&](Index literal) { return instance_.variables[literal / 2].auxiliary; };
    const auto has_one = [&](Index clause) { return std::ranges::any_of(clauses_[clause], is_auxiliary); };
    return is_auxiliary(2 * variable) ||
           (std::ranges::none_of(sides[0], has_one) && std::ranges::none_of(sides[1], has_one));
  }

  /// Looks for `output = a and b and ...`: a long clause with the output, and a binary one per input.
  bool find_gate(Index output) {
    const Indices& binaries = clauses_.with(output ^ 1);
    const auto input_of = [&](Index clause) {
      return clauses_[clause][0] ^ clauses_[clause][1] ^ output ^ 1;
    };
    const auto mark_inputs = [&](bool mark) {
      for (const Index clause : binaries) {
        if (clauses_[clause].size() == 2) marks_[input_of(clause) ^ 1] = mark ? 1 : 0;
      }
    };
    const auto defines = [&](Index clause) {
      return std::ranges::all_of(clauses_[clause],
                                 [&](Index literal) { return literal == output || marks_[literal] != 0; });
    };
    mark_inputs(true);
    const Indices& others = clauses_.with(output);
    const auto definition = std::ranges::find_if(others, defines);
    mark_inputs(false);
    if (definition == others.end()) return false;
    gate_ = {*definition};
    for (const Index clause : binaries) {
      if (clauses_[clause].size() == 2 &&
          std::ranges::binary_search(clauses_[*definition], input_of(clause) ^ 1))
        gate_.push_back(clause);
    }
    return true;
  }
  [[nodiscard]] bool is_in_gate(Index clause) const { return std::ranges::count(gate_, clause) > 0; }

  /// False for a tautology.
  bool resolve(Index first, Index second, VarId variable) {
    resolvent_.clear();
    std::ranges::set_union(clauses_[first], clauses_[second], std::back_inserter(resolvent_));
    clauses_.charge(resolvent_.size());
    std::erase_if(resolvent_, [&](Index literal) { return literal / 2 == variable; });
    return std::ranges::adjacent_find(resolvent_, [](Index a, Index b) { return (a ^ b) == 1; }) ==
           resolvent_.end();
  }

  /// The variable takes the other value, unless one of those clauses needs this one.
  void record(VarId variable, bool value, const Indices& side) {
    if (instance_.variables[variable].auxiliary) return;
    for (const Index clause : side) {
      BooleanClause& kept = extension_.emplace_back(BooleanClause{{{variable, value}}});
      for (const Index literal : clauses_[clause]) {
        if (literal / 2 != variable) kept.literals.push_back({literal / 2, literal % 2 == 1});
      }
    }
    extension_.push_back({{{variable, !value}}});
  }

  ClauseSet& clauses_;
  const Instance& instance_;
  std::vector<BooleanClause>& extension_;
  std::vector<uint8_t> marks_;  // per literal
  Indices gate_;                // the clauses that define the variable at hand, if any do
  Literals resolvent_;
};

/// Elsewhere the Booleans stand for comparisons, which learning would miss.
bool is_propositional(const LoweredModel& model) {
  const auto is_boolean = [&](const DomainLiteral& literal) {
    return model.is_boolean(literal.variable) || model.truth_of(literal) != Truth::kOpen;
  };
  return std::ranges::all_of(model.clauses(), [&](const Clause& clause) {
    return std::ranges::all_of(clause.literals, is_boolean);
  });
}

std::vector<VarId> booleans_only_in_clauses(const LoweredModel& model) {
  std::vector<bool> is_elsewhere(model.variable_count());
  const auto note = [&](VarId variable) {
    if (variable != kNone) is_elsewhere[variable] = true;
  };
  for (const Constraint& constraint : model.instance().constraints) {
    if (const auto* const table = std::get_if<Extension>(&constraint.form))
      std::ranges::for_each(table->scope, note);
  }
  for (size_t number = 0; number < model.primitives().size(); ++number) {
    if (model.is_dropped(number)) continue;
    note(model.primitives()[number].condition.variable);
    for (const ViewId operand : model.primitives()[number].operands) note(model.view(operand).variable);
  }
  std::vector<VarId> found;
  for (VarId variable = 0; variable < is_elsewhere.size(); ++variable) {
    const Variable& own = model.instance().variables[variable];
    if (own.constrained && !own.symbolic && !is_elsewhere[variable] && model.is_boolean(variable))
      found.push_back(variable);
  }
  return found;
}

}  // namespace

std::vector<BooleanClause> eliminate_variables(LoweredModel& model) {
  if (!is_propositional(model)) return {};
  ClauseSet clauses(model.variable_count());
  for (const Clause& clause : std::exchange(model.clauses(), {})) {
    Literals literals;
    bool holds = clause.literals.empty();
    for (const DomainLiteral& literal : clause.literals) {
      const Truth truth = model.truth_of(literal);
      holds |= truth == Truth::kTrue;
      if (truth == Truth::kOpen)
        literals.push_back(2 * literal.variable + (literal.values.contains(1) ? 1 : 0));
    }
    if (!holds) clauses.add(std::move(literals), clause.line);
  }
  clauses.subsume_by_new_ones();
  std::vector<BooleanClause> extension;
  for (const VarId variable :
       Eliminator(clauses, model.instance(), extension).run(booleans_only_in_clauses(model)))
    model.require({variable, ValueSet::range(0, 0)});
  for (Index number = 0; number < clauses.size(); ++number) {
    Clause clause{{}, clauses.line(number)};
    for (const Index literal : clauses[number])
      clause.literals.push_back({literal / 2, ValueSet::of({literal % 2})});
    if (!clause.literals.empty()) model.add_clause(std::move(clause));
  }
  return extension;
}

}  // namespace becc::dominance
