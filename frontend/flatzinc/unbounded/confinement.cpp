#include "frontend/flatzinc/unbounded/confinement.hpp"

#include "frontend/flatzinc/unbounded/headroom.hpp"
#include "frontend/flatzinc/unbounded/intervals.hpp"
#include "frontend/flatzinc/unbounded/small_solutions.hpp"

namespace becc::flatzinc {
namespace {

constexpr Int128 kUsualMagnitude = (Int128{1} << 31) - 1;

}  // namespace

Confinement::Confinement(const Program& program)
    : objective_(program.objective), maximizes_(program.maximizes) {
  std::vector<bool> is_unbounded;
  for (const DeclaredVariable& variable : program.variables) {
    if (variable.is_unbounded) unbounded_.push_back(is_unbounded.size());
    is_unbounded.push_back(variable.is_unbounded);
  }
  if (unbounded_.empty()) return;
  for (const DeclaredVariable& variable : program.variables) {
    const ValueSet& domain = variable.domain;
    is_refuted_ |= !variable.is_unbounded && domain.empty();
    derived_.push_back(domain.empty() ? Extent() : Extent{domain.min(), domain.max()});
  }
  const std::vector<Extent> declared = derived_;
  relations_ = relations_of(program);
  is_refuted_ = is_refuted_ || !narrow(relations_, derived_);
  // Lowering may not find what was derived for a variable that has bounds of its own.
  std::vector<Extent> lowered = declared;
  for (const size_t variable : unbounded_) lowered[variable] = derived_[variable];
  widest_ = widest_magnitudes(relations_, lowered, is_unbounded);
  is_shown_.resize(derived_.size());
  for (const Output& output : program.outputs) {
    for (const Atom cell : output.cells) {
      if (cell.is_variable) is_shown_[cell.number()] = true;
    }
  }
  Int128 largest = 0;
  for (const Extent extent : derived_) {
    for (const Int128 end : {extent.low, extent.high})
      largest = std::max(largest, is_finite({end, end}) ? Extent{end, end}.magnitude() : 0);
  }
  magnitudes_.resize(derived_.size());
  widen_up_to(std::max(kUsualMagnitude, 2 * largest));
}

void Confinement::apply_to(Program& program) const {
  for (const size_t variable : unbounded_) {
    const Int128 low = std::max(derived_[variable].low, -magnitudes_[variable]);
    const Int128 high = std::min(derived_[variable].high, magnitudes_[variable]);
    program.variables[variable].domain =
        is_refuted_ || low > high ? ValueSet()
                                  : ValueSet::range(static_cast<Value>(low), static_cast<Value>(high));
  }
}

std::optional<std::pair<size_t, Value>> Confinement::first_cut() const {
  for (const size_t variable : unbounded_) {
    if (!is_refuted_ && derived_[variable].magnitude() > magnitudes_[variable])
      return std::pair(variable, static_cast<Value>(magnitudes_[variable]));
  }
  return std::nullopt;
}

std::vector<size_t> Confinement::bottomless() const {
  std::vector<size_t> places;
  for (size_t place = 0; place < unbounded_.size() && !is_refuted_; ++place) {
    if (derived_[unbounded_[place]].low == -Extent::kInfinite) places.push_back(place);
  }
  return places;
}

/// A solution that shows new values has them all within this magnitude, or one beyond. Either is a constraint
/// with no larger a constant.
void Confinement::note_shown(std::span<const Value> solution) {
  for (size_t index = 0; index < unbounded_.size(); ++index) {
    if (is_shown_[unbounded_[index]] && !is_finite(derived_[unbounded_[index]]))
      largest_shown_ = std::max<Int128>(largest_shown_, std::abs(solution[index]));
  }
}

std::vector<Confinement::Need> Confinement::needs() const {
  if (is_refuted_ || unbounded_.empty()) return {};
  std::vector<Relation> relations = relations_;
  std::vector<Extent> extents = derived_;
  if (better_than_ && objective_) {
    const Int128 cost = *better_than_;
    relations.push_back(within(*objective_, maximizes_ ? Extent{.low = cost + 1} : Extent{.high = cost - 1}));
    if (!narrow(relations, extents)) return {};
  }
  const std::vector<Int128> radii = small_solution_radii(relations, extents, largest_shown_);
  std::vector<Need> needs;
  needs.reserve(extents.size());
  for (size_t variable = 0; variable < extents.size(); ++variable) {
    const Extent own = extents[variable];
    needs.push_back(is_finite(own) ? Need{own.magnitude(), false} : Need{radii[variable], true});
  }
  return needs;
}

bool Confinement::proves() const {
  const std::vector<Need> all = needs();
  return all.empty() || std::ranges::all_of(unbounded_, [&](size_t variable) {
           return all[variable].magnitude <= magnitudes_[variable];
         });
}

bool Confinement::widen_up_to(Int128 max_radius) {
  // Beyond the radius lie the solutions that show an objective to be unbounded, and it saves rounds.
  constexpr Int128 kMargin = 16;
  const std::vector<Need> all = needs();
  if (all.empty()) return false;
  bool grows = false;
  for (const size_t variable : unbounded_) {
    const auto [magnitude, is_radius] = all[variable];
    const Int128 wanted =
        std::min(is_radius ? std::min(kMargin * magnitude, max_radius) : magnitude, widest_[variable]);
    if (wanted <= magnitudes_[variable] || magnitude <= magnitudes_[variable]) continue;
    magnitudes_[variable] = wanted;
    grows = true;
  }
  return grows;
}

bool Confinement::widen() { return widen_up_to(Extent::kInfinite); }

void Confinement::widen_for_any_question() {
  widen();
  for (const size_t variable : unbounded_)
    magnitudes_[variable] = std::max(magnitudes_[variable], std::min(kUsualMagnitude, widest_[variable]));
}

bool Confinement::may_be_unbounded() const {
  if (!objective_ || is_refuted_ || unbounded_.empty()) return false;
  const Extent own = range_of(*objective_, derived_);
  return (maximizes_ ? own.high : -own.low) == Extent::kInfinite;
}

/// With the smaller factor of each product held at its value, and each divisor and power, the rest is linear.
bool Confinement::is_unbounded(std::span<const Value> solution) const {
  if (!objective_ || !may_be_unbounded()) return false;
  std::vector<Extent> values = derived_;
  for (size_t index = 0; index < unbounded_.size(); ++index)
    values[unbounded_[index]] = {solution[index], solution[index]};
  std::vector<Extent> held = derived_;
  const auto hold = [&](Atom atom) {
    if (atom.is_variable) held[atom.number()] = values[atom.number()];
  };
  for (const auto& [kind, atoms, coefficients, sum, is_enforced] : relations_) {
    using enum Relation::Kind;
    if (kind == kProduct) {
      hold(std::ranges::min(atoms[1], atoms[2], {},
                            [&](Atom each) { return range_of(each, values).magnitude(); }));
    } else if (kind == kQuotient || kind == kRemainder) {
      hold(atoms[2]);
    } else if (kind == kPower || kind == kSize || kind == kOther) {
      std::ranges::for_each(atoms, hold);
    }
  }
  const size_t objective = objective_->number();
  const Int128 cost = values[objective].low;
  return !is_finite(held[objective]) &&
         (maximizes_ ? cost : -cost) > small_solution_radii(relations_, held, 0)[objective];
}

}  // namespace becc::flatzinc
