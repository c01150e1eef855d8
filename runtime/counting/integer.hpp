// Integers of any size.
#pragma once

#include <bit>
#include <boost/multiprecision/cpp_int.hpp>
#include <span>

#include "becc/becc.hpp"

namespace becc::rt {

using Integer = boost::multiprecision::cpp_int;

static_assert(sizeof(boost::multiprecision::limb_type) == sizeof(uint64_t));

/// Least significant first; none for 0.
inline auto words_of(const Integer& number) {
  return std::span(number.backend().limbs(), number.is_zero() ? 0 : number.backend().size());
}

inline Natural to_natural(const Integer& number) {
  return {{words_of(number).begin(), words_of(number).end()}};
}

/// The quotient must be another object. Boost's division is slow to start, and most divisors here are easy.
inline void divide(Integer& quotient, const Integer& dividend, const Integer& divisor) {
  const uint64_t low = *divisor.backend().limbs();
  if (dividend == divisor) {
    quotient = 1U;
  } else if (divisor.backend().size() == 1 && dividend.backend().size() == 1) {
    quotient = *dividend.backend().limbs() / low;
  } else if (divisor.backend().size() == 1 && std::has_single_bit(low)) {
    quotient = dividend >> std::countr_zero(low);
  } else {
    quotient = dividend / divisor;
  }
}

/// Gathers small factors in one word, so that the long number is seldom touched.
class Multiplier {
 public:
  /// The result goes there, and is only complete after `finish`.
  Multiplier(Integer& product, Integer& scratch) : product_(product), scratch_(scratch) { product = 1U; }

  void times(uint64_t factor) {
    uint64_t both = 0;
    if (__builtin_mul_overflow(small_, factor, &both)) product_ *= small_, both = factor;
    small_ = both;
  }
  void times(const Integer& factor) {
    if (factor.backend().size() == 1) return times(uint64_t{*factor.backend().limbs()});
    scratch_ = product_ * factor;
    product_ = scratch_;
  }
  void finish() {
    if (small_ != 1) product_ *= small_;
  }

 private:
  Integer& product_;
  Integer& scratch_;  // spares an allocation for each long factor
  uint64_t small_ = 1;
};

}  // namespace becc::rt
