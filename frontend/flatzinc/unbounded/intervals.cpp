#include "frontend/flatzinc/unbounded/intervals.hpp"

#include <cmath>
#include <deque>

#include "frontend/text/stop.hpp"
#include "runtime/parameters/parameters.hpp"

namespace becc::flatzinc {
namespace {

constexpr Int128 kNoEnd = Extent::kInfinite;

Extent around_zero(Int128 magnitude) { return {-magnitude, magnitude}; }

/// Holds each x for which x * d can be in `product`, for a d in `divisor`, which lacks 0.
Extent cofactor(Extent product, Extent divisor) {
  if (divisor.high < 0) return cofactor(-product, -divisor);
  const auto highest = [&](Int128 end) {
    return end == kNoEnd ? end : divided_down(end, end < 0 ? divisor.high : divisor.low);
  };
  return {-highest(-product.low), highest(product.high)};
}

/// Without the signs that the source lacks.
Extent signed_as(Extent source, Int128 magnitude) {
  return {source.low < 0 ? -magnitude : 0, source.high > 0 ? magnitude : 0};
}

/// No base above this has a power within `most`.
Int128 root_bound(Int128 most, Int128 exponent) {
  if (most == kNoEnd || exponent == 1) return most;
  return static_cast<Int128>(std::pow(static_cast<double>(most), 1 / static_cast<double>(exponent))) + 1;
}

class Narrower {
 public:
  Narrower(std::span<const Relation> relations, std::vector<Extent>& variables)
      : relations_(relations),
        variables_(variables),
        uses_(variables.size()),
        moves_(variables.size()),
        waits_(relations.size(), true) {
    for (uint32_t number = 0; number < relations.size(); ++number) {
      queue_.push_back(number);
      for (const Atom atom : relations[number].atoms) {
        if (atom.is_variable) uses_[atom.number()].push_back(number);
      }
    }
  }

  bool run() {
    for (; !queue_.empty() && is_consistent_; queue_.pop_front()) {
      heed_stop();
      waits_[queue_.front()] = false;
      revise(relations_[queue_.front()]);
    }
    return is_consistent_;
  }

 private:
  [[nodiscard]] Extent of(Atom atom) const { return range_of(atom, variables_); }

  void keep(Atom atom, Extent allowed) {
    // Past this a bound is of no use, and dropping it keeps all arithmetic far from the mark for infinity.
    constexpr Int128 kHuge = Int128{1} << 80;
    // Bounds can move for ever, as in 0 < x < y < x. A side that becomes finite is always passed on.
    const Extent old = of(atom);
    const Extent both{allowed.low < -kHuge ? old.low : std::max(old.low, std::min(allowed.low, kHuge)),
                      allowed.high > kHuge ? old.high : std::min(old.high, std::max(allowed.high, -kHuge))};
    if (both.low > both.high) is_consistent_ = false;
    if (!is_consistent_ || (both.low == old.low && both.high == old.high)) return;
    variables_[atom.number()] = both;
    const bool gains_a_side =
        (old.low == -kNoEnd && both.low > old.low) || (old.high == kNoEnd && both.high < old.high);
    if (!gains_a_side && ++moves_[atom.number()] > params.unbounded_max_moves) return;
    for (const uint32_t number : uses_[atom.number()]) {
      if (!waits_[number]) queue_.push_back(number);
      waits_[number] = true;
    }
  }

  void revise(const Relation& relation) {
    using enum Relation::Kind;
    const std::vector<Atom>& atoms = relation.atoms;
    switch (relation.kind) {
      case kLinear: return relation.is_enforced ? revise_sum(relation) : void();
      case kProduct: return revise_product(atoms[0], atoms[1], atoms[2]);
      case kQuotient: return revise_quotient(atoms[0], atoms[1], atoms[2]);
      case kRemainder: {
        const Int128 divisor = of(atoms[2]).magnitude();
        return keep(atoms[0], signed_as(of(atoms[1]), std::min(of(atoms[1]).magnitude(),
                                                               divisor == kNoEnd ? divisor : divisor - 1)));
      }
      case kPower: return revise_power(atoms[0], atoms[1], atoms[2]);
      case kAbsolute:
        keep(atoms[0], of(atoms[1]).absolute());
        return keep(atoms[1], around_zero(of(atoms[0]).high));
      case kMaximum: return revise_maximum(atoms, {1, 1});
      case kMinimum: return revise_maximum(atoms, {-1, -1});
      case kElement: {
        Extent hull = of(atoms[1]);
        for (const Atom item : std::span(atoms).subspan(2)) hull = hull.joined(of(item));
        return keep(atoms[0], hull);
      }
      default: return;
    }
  }

  void revise_sum(const Relation& sum) {
    const auto term = [&](size_t index) {
      return of(sum.atoms[index]) * Extent{sum.coefficients[index], sum.coefficients[index]};
    };
    std::vector<Extent> from_here(sum.atoms.size() + 1, {0, 0});
    for (size_t index = sum.atoms.size(); index-- > 0;) from_here[index] = from_here[index + 1] + term(index);
    Extent allowed = sum.sum;
    for (size_t index = 0; index < sum.atoms.size(); ++index) {
      if (const Value coefficient = sum.coefficients[index]; coefficient != 0)
        keep(sum.atoms[index], cofactor(allowed - from_here[index + 1], {coefficient, coefficient}));
      allowed = allowed - term(index);
    }
  }

  void revise_product(Atom result, Atom left, Atom right) {
    if (left == right) return revise_power(result, left, {2});
    keep(result, of(left) * of(right));
    for (const auto& [own, other] : {std::pair(left, right), std::pair(right, left)}) {
      if (!of(other).contains(0)) {
        keep(own, cofactor(of(result), of(other)));
      } else if (!of(result).contains(0)) {
        keep(own, around_zero(of(result).magnitude()));
      }
    }
  }

  void revise_quotient(Atom result, Atom dividend, Atom divisor) {
    const Int128 most = of(dividend).magnitude();
    keep(result, signed_as(of(dividend) * of(divisor),
                           most == kNoEnd ? most : most / std::max<Int128>(of(divisor).absolute().low, 1)));
    keep(dividend, around_zero(((of(result).absolute() + Extent{1, 1}) * of(divisor).absolute()).high));
    if (!of(result).contains(0)) keep(divisor, around_zero(of(dividend).magnitude()));
  }

  void revise_power(Atom result, Atom base, Atom exponent) {
    const Extent size = of(base).absolute();
    Extent most{1, 1};
    for (Int128 left = of(exponent).high; left > 0 && size.high > 1 && most.high < kNoEnd; --left)
      most = most * size;
    const bool is_even = of(exponent).low == of(exponent).high && of(exponent).low % 2 == 0;
    keep(result, {is_even || of(base).low >= 0 ? 0 : -most.high, most.high});
    const Int128 limit = std::max<Int128>(of(result).magnitude(), 1);
    if (of(exponent).low >= 1) keep(base, around_zero(root_bound(limit, of(exponent).low)));
    if (size.low < 2) return;
    if (limit < kNoEnd)
      keep(exponent, {-kNoEnd, static_cast<Int128>(std::log2(static_cast<double>(limit))) + 1});
    if (!of(result).contains(0)) keep(exponent, {0, kNoEnd});
  }

  /// A minimum is the maximum of the negations.
  void revise_maximum(std::span<const Atom> atoms, Extent sign) {
    Extent top{-kNoEnd, -kNoEnd};
    for (const Atom item : atoms.subspan(1)) {
      keep(item, sign * Extent{-kNoEnd, (sign * of(atoms[0])).high});
      top = {std::max(top.low, (sign * of(item)).low), std::max(top.high, (sign * of(item)).high)};
    }
    keep(atoms[0], sign * top);
  }

  std::span<const Relation> relations_;
  std::vector<Extent>& variables_;
  std::vector<std::vector<uint32_t>> uses_;
  std::vector<uint32_t> moves_;
  std::vector<bool> waits_;
  std::deque<uint32_t> queue_;
  bool is_consistent_ = true;
};

}  // namespace

bool narrow(std::span<const Relation> relations, std::vector<Extent>& variables) {
  return Narrower(relations, variables).run();
}

}  // namespace becc::flatzinc
