#include "frontend/flatzinc/unbounded/headroom.hpp"

namespace becc::flatzinc {
namespace {

// A little under the limits of docs/input.md, which leaves room for the constants that lowering adds.
constexpr Int128 kWidestTerm = (Int128{1} << 62) - 16;
constexpr Int128 kWidestSum = 2 * kWidestTerm;
constexpr Int128 kWidestTime = Int128{1} << 57;

class Headroom {
 public:
  Headroom(std::span<const Extent> variables, const std::vector<bool>& may_shrink)
      : variables_(variables), may_shrink_(may_shrink), widest_(variables.size(), kWidestTerm) {}

  void fit(const Relation& relation) {
    using enum Relation::Kind;
    if (relation.kind == kLinear) {
      for (const int side : {1, -1}) fit_sum(relation, side);
    } else if (relation.kind == kComparison) {
      // These may become tasks, whose lengths are added up.
      for (const Atom atom : relation.atoms) limit(atom, kWidestTime / std::ssize(relation.atoms));
    }
  }
  std::vector<Int128> widest() && { return std::move(widest_); }

 private:
  [[nodiscard]] bool may_shrink(Atom atom) const { return atom.is_variable && may_shrink_[atom.number()]; }
  void limit(Atom atom, Int128 magnitude) {
    if (may_shrink(atom)) widest_[atom.number()] = std::min(widest_[atom.number()], magnitude);
  }

  /// The terms that reach to that side share the room equally, and each leaves what it does not need.
  void fit_sum(const Relation& sum, int side) {
    Int128 room = kWidestSum - Extent{sum.sum.low == -Extent::kInfinite ? 0 : sum.sum.low,
                                      sum.sum.high == Extent::kInfinite ? 0 : sum.sum.high}
                                   .magnitude();
    std::vector<std::pair<Int128, size_t>> reaches;
    for (size_t index = 0; index < sum.atoms.size(); ++index) {
      const Int128 coefficient = Int128{side} * sum.coefficients[index];
      const Extent term = range_of(sum.atoms[index], variables_) * Extent{coefficient, coefficient};
      if (!may_shrink(sum.atoms[index])) {
        room -= term.low == term.high ? term.magnitude() : std::max<Int128>(term.high, 0);
      } else if (term.high > 0) {
        reaches.emplace_back(term.high, index);
      }
    }
    std::ranges::sort(reaches);
    for (auto left = std::ssize(reaches); const auto& [reach, index] : reaches) {
      const Int128 share = std::clamp<Int128>(room / left--, 0, kWidestTerm);
      if (reach > share) limit(sum.atoms[index], share / std::abs(sum.coefficients[index]));
      room -= std::min(reach, share);
    }
  }

  std::span<const Extent> variables_;
  const std::vector<bool>& may_shrink_;
  std::vector<Int128> widest_;
};

}  // namespace

std::vector<Int128> widest_magnitudes(std::span<const Relation> relations, std::span<const Extent> variables,
                                      const std::vector<bool>& may_shrink) {
  Headroom headroom(variables, may_shrink);
  for (const Relation& relation : relations) headroom.fit(relation);
  return std::move(headroom).widest();
}

}  // namespace becc::flatzinc
