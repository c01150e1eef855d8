// Dual reductions. A constraint *locks* a variable in each direction in which a move could violate it
// (Achterberg, 2007).
#include <algorithm>

#include "frontend/text/stop.hpp"
#include "passes/dominance/reductions.hpp"
#include "runtime/parameters/parameters.hpp"

namespace becc::dominance {
namespace {

using simplification::Truth;

enum Direction : uint8_t { kDown, kUp };

/// The number of a primitive, or the number of primitives plus that of a clause. kNone is anything else.
using Locker = Index;

class Locks {
 public:
  explicit Locks(const LoweredModel& model) : model_(model) {
    for (const Constraint& constraint : model.instance().constraints) {
      if (const auto* const table = std::get_if<Extension>(&constraint.form)) {
        for (const VarId variable : table->scope) add_both(variable);
      }
    }
    if (const auto& objective = model.instance().objective)
      all_.push_back({objective->variable, objective->maximizes ? kDown : kUp, kNone});
    Locker locker = 0;
    for (; locker < model.primitives().size(); ++locker) {
      if (!model.is_dropped(locker)) add_primitive(model.primitives()[locker], locker);
    }
    for (const Clause& clause : model.clauses()) {
      for (const DomainLiteral& literal : clause.literals) add_literal(literal, locker);
      ++locker;
    }
    heed_stop();
  }

  struct Lock {
    VarId variable;
    Direction direction;
    Locker locker;
  };
  [[nodiscard]] const std::vector<Lock>& all() const { return all_; }

 private:
  void add_both(VarId variable) {
    if (variable != kNone) all_.insert(all_.end(), {{variable, kDown, kNone}, {variable, kUp, kNone}});
  }

  void add_literal(const DomainLiteral& literal, Locker locker) {
    if (literal.variable == kNone) return;
    const ValueSet& domain = model_.domain(literal.variable);
    const std::vector<Interval>& allowed = literal.values.intervals();
    const auto is_met = [&](Interval each) { return each.low <= domain.max() && domain.min() <= each.high; };
    if (std::ranges::count_if(allowed, is_met) > 1) return add_both(literal.variable);
    if (!literal.values.contains(domain.min())) all_.push_back({literal.variable, kDown, locker});
    if (!literal.values.contains(domain.max())) all_.push_back({literal.variable, kUp, locker});
  }

  void add_primitive(const Primitive& primitive, Locker locker) {
    if (primitive.condition.variable != kNone) add_literal(primitive.condition.opposite(), locker);
    for (const ViewId operand : primitive.operands) {
      const ViewDefinition& view = model_.view(operand);
      if (primitive.kind == Primitive::Kind::kLinearLessEqual &&
          view.kind == ViewDefinition::Kind::kShifted && view.variable != kNone) {
        all_.push_back({view.variable, operand % 2 == 0 ? kUp : kDown, kNone});
      } else {
        add_both(view.variable);
      }
    }
  }

  const LoweredModel& model_;
  std::vector<Lock> all_;
};

/// Whether every assignment of the other variables satisfies one of the two, whatever `flag` is.
bool one_holds_anyway(const LoweredModel& model, VarId flag, Locker a, Locker b) {
  const size_t primitives = model.primitives().size();
  if (a == kNone || b == kNone || (a < primitives) != (b < primitives)) return false;
  if (a >= primitives) {
    return std::ranges::any_of(model.clauses()[a - primitives].literals, [&](const DomainLiteral& own) {
      return own.variable != flag &&
             std::ranges::any_of(model.clauses()[b - primitives].literals, [&](const DomainLiteral& other) {
               return own.variable == other.variable && model.implies(own.opposite(), other);
             });
    });
  }
  const Primitive& own = model.primitives()[a];
  const Primitive& other = model.primitives()[b];
  return model.is_row(a) && model.is_row(b) &&
         std::ranges::equal(own.operands, other.operands, {}, {}, negated) &&
         std::equal(own.parameters.begin(), own.parameters.end() - 1, other.parameters.begin()) &&
         own.parameters.back() + other.parameters.back() >= -1;
}

}  // namespace

void fix_by_locks(LoweredModel& model) {
  std::vector<std::array<bool, 2>> is_locked(model.variable_count());
  for (const Locks locks(model); const auto& lock : locks.all())
    is_locked[lock.variable][lock.direction] = true;
  for (VarId variable = 0; variable < is_locked.size(); ++variable) {
    if (!model.instance().variables[variable].constrained ||
        (is_locked[variable][kDown] && is_locked[variable][kUp]))
      continue;
    const Value bound =
        is_locked[variable][kDown] ? model.domain(variable).max() : model.domain(variable).min();
    model.require({variable, ValueSet::range(bound, bound)});
  }
}

void drop_blocked_halves(LoweredModel& model) {
  const size_t primitives = model.primitives().size();
  const auto is_gone = [&](Locker locker) {
    return locker != kNone && (locker < primitives ? model.is_dropped(locker)
                                                   : model.clauses()[locker - primitives].literals.empty());
  };
  std::vector<std::array<Indices, 2>> lockers(model.variable_count());
  const auto is_hidden = [&](VarId variable) {
    const auto& objective = model.instance().objective;
    return model.instance().variables[variable].auxiliary && model.is_boolean(variable) &&
           !(objective && objective->variable == variable);
  };
  for (const Locks locks(model); const auto& [variable, direction, locker] : locks.all()) {
    if (is_hidden(variable)) lockers[variable][direction].push_back(locker);
  }
  for (auto flag = static_cast<VarId>(lockers.size()); flag-- > 0;) {
    for (const size_t side : {0U, 1U}) {
      if (lockers[flag][0].size() * lockers[flag][1].size() > params.blocked_max_pairs) continue;
      for (const Locker own : lockers[flag][side]) {
        if (own == kNone || is_gone(own) || !std::ranges::all_of(lockers[flag][1 - side], [&](Locker other) {
              return is_gone(other) || one_holds_anyway(model, flag, own, other);
            }))
          continue;
        own < primitives ? model.drop(own) : model.clauses()[own - primitives].literals.clear();
      }
    }
  }
}

}  // namespace becc::dominance
