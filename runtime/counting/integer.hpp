// Integers of any size.
#pragma once

#include <boost/multiprecision/cpp_int.hpp>
#include <iterator>

#include "becc/becc.hpp"

namespace becc::rt {

using Integer = boost::multiprecision::cpp_int;

/// The number of its 64-bit words; none for 0.
inline size_t word_count(const Integer& number) { return number.is_zero() ? 0 : msb(number) / 64 + 1; }

/// Least significant first.
inline void append_words(const Integer& number, std::vector<uint64_t>& words) {
  if (!number.is_zero()) export_bits(number, std::back_inserter(words), 64, false);
}

inline Natural to_natural(const Integer& number) {
  Natural natural;
  append_words(number, natural.words);
  return natural;
}

/// The quotient must be another object. Boost's division is slow to start, and most divisors here are easy.
inline void divide(Integer& quotient, const Integer& dividend, const Integer& divisor) {
  if (dividend == divisor) {
    quotient = 1U;
  } else if (dividend <= UINT64_MAX && divisor <= UINT64_MAX) {
    quotient = static_cast<uint64_t>(dividend) / static_cast<uint64_t>(divisor);
  } else if (lsb(divisor) == msb(divisor)) {
    quotient = dividend >> lsb(divisor);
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
    if (factor <= UINT64_MAX) return times(static_cast<uint64_t>(factor));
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
