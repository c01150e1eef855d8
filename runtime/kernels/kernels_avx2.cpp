#include <immintrin.h>

#include "runtime/kernels/kernel_loops.hpp"
#include "runtime/kernels/walk_loop.hpp"

namespace becc::rt {
namespace {

struct Block {
  __m256i low;
  __m256i high;

  static Block zero() { return {_mm256_setzero_si256(), _mm256_setzero_si256()}; }
  static Block load(const uint64_t* from) {
    const auto* const halves = reinterpret_cast<const __m256i*>(from);
    return {_mm256_loadu_si256(halves), _mm256_loadu_si256(halves + 1)};
  }
  void store(uint64_t* to) const {
    auto* const halves = reinterpret_cast<__m256i*>(to);
    _mm256_storeu_si256(halves, low);
    _mm256_storeu_si256(halves + 1, high);
  }
  Block operator|(const Block& other) const { return {low | other.low, high | other.high}; }
  Block operator&(const Block& other) const { return {low & other.low, high & other.high}; }
  [[nodiscard]] Block without(const Block& other) const { return {low & ~other.low, high & ~other.high}; }
  [[nodiscard]] bool any() const { return _mm256_testz_si256(low | high, low | high) == 0; }
  [[nodiscard]] bool meets(const Block& other) const { return (*this & other).any(); }
  [[nodiscard]] uint64_t nonzero_words() const {
    const auto zero_words = [](__m256i half) {
      return static_cast<uint64_t>(
          _mm256_movemask_pd(_mm256_castsi256_pd(_mm256_cmpeq_epi64(half, _mm256_setzero_si256()))));
    };
    return (zero_words(low) | zero_words(high) << 4) ^ 0xff;
  }

  /// AVX2 has no population count, so each half byte is looked up in a table.
  struct ComponentCounter {
    __m256i sums = _mm256_setzero_si256();

    static __m256i bits_per_byte(__m256i half) {
      const __m256i table =
          _mm256_broadcastsi128_si256(_mm_setr_epi8(0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4));
      const __m256i nibble = _mm256_set1_epi8(0x0f);
      return _mm256_add_epi8(_mm256_shuffle_epi8(table, half & nibble),
                             _mm256_shuffle_epi8(table, _mm256_srli_epi16(half, 4) & nibble));
    }
    void add(const Block& block) {
      sums += _mm256_sad_epu8(_mm256_add_epi8(bits_per_byte(block.low), bits_per_byte(block.high)),
                              _mm256_setzero_si256());
    }
    [[nodiscard]] uint32_t total() const {
      return static_cast<uint32_t>(sums[0] + sums[1] + sums[2] + sums[3]);
    }
  };
};

struct Vectors {
  template <class Mask>
  struct Lanes;
};

template <class Mask>
struct Vectors::Lanes {
  static constexpr uint32_t kCount = sizeof(__m256i) / sizeof(Mask);
  __m256i bits;

  static Lanes all(Mask mask) {
    if constexpr (sizeof(Mask) == 2) return {_mm256_set1_epi16(static_cast<int16_t>(mask))};
    if constexpr (sizeof(Mask) == 4) return {_mm256_set1_epi32(static_cast<int32_t>(mask))};
    return {_mm256_set1_epi64x(static_cast<int64_t>(mask))};
  }
  void keep(const Mask* masks) { bits &= _mm256_loadu_si256(reinterpret_cast<const __m256i*>(masks)); }
  void store(Mask* masks) const { _mm256_storeu_si256(reinterpret_cast<__m256i*>(masks), bits); }
  [[nodiscard]] uint64_t nonzero() const {
    return ~static_cast<uint32_t>(zero_lanes()) & ((1U << kCount) - 1);
  }
  [[nodiscard]] int zero_lanes() const {
    const __m256i zero = _mm256_setzero_si256();
    if constexpr (sizeof(Mask) == 4)
      return _mm256_movemask_ps(_mm256_castsi256_ps(_mm256_cmpeq_epi32(bits, zero)));
    if constexpr (sizeof(Mask) == 8)
      return _mm256_movemask_pd(_mm256_castsi256_pd(_mm256_cmpeq_epi64(bits, zero)));
    const __m256i flags = _mm256_cmpeq_epi16(bits, zero);
    return _mm_movemask_epi8(
        _mm_packs_epi16(_mm256_castsi256_si128(flags), _mm256_extracti128_si256(flags, 1)));
  }
};

}  // namespace

constinit const Kernels kAvx2Kernels = KernelLoops<Block>::table(WalkLoop<Vectors>::walk);

}  // namespace becc::rt
