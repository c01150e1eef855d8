#include <immintrin.h>

#include "runtime/kernels/kernel_loops.hpp"

namespace becc::rt {
namespace {

struct Block {
  __m512i bits;

  static Block zero() { return {_mm512_setzero_si512()}; }
  static Block load(const uint64_t* from) { return {_mm512_loadu_si512(from)}; }
  void store(uint64_t* to) const { _mm512_storeu_si512(to, bits); }
  Block operator|(const Block& other) const { return {bits | other.bits}; }
  Block operator&(const Block& other) const { return {bits & other.bits}; }
  [[nodiscard]] Block without(const Block& other) const { return {bits & ~other.bits}; }
  [[nodiscard]] bool any() const { return meets(*this); }
  [[nodiscard]] bool meets(const Block& other) const { return _mm512_test_epi64_mask(bits, other.bits) != 0; }
  [[nodiscard]] uint64_t nonzero_words() const { return _mm512_test_epi64_mask(bits, bits); }

  struct Counter {
    __m512i sums = _mm512_setzero_si512();
    void add(const Block& block) { sums += _mm512_popcnt_epi64(block.bits); }
    [[nodiscard]] uint32_t total() const {
      // Not _mm512_reduce_add_epi64, which makes GCC 12 warn about its own header.
      const __m256i halves =
          __builtin_shufflevector(sums, sums, 0, 1, 2, 3) + __builtin_shufflevector(sums, sums, 4, 5, 6, 7);
      const __m128i quarters = _mm256_castsi256_si128(halves) + _mm256_extracti128_si256(halves, 1);
      return static_cast<uint32_t>(quarters[0] + quarters[1]);
    }
  };
};

}  // namespace

constinit const Kernels kAvx512Kernels = KernelLoops<Block>::table();

}  // namespace becc::rt
