// Scans tuples 64 characters at a time. Each class of character becomes a bit mask, the grammar becomes
// a few shifts of those masks, and the numbers are packed without a branch.
#include "frontend/xcsp/tuple_reader.hpp"

#if defined(__x86_64__)
#include <immintrin.h>

#include <array>
#include <bit>
#include <cstring>

#define BECC_AVX2 __attribute__((target("avx2,bmi2,popcnt")))

namespace becc {
namespace {

constexpr size_t kChunk = 64;
constexpr size_t kLookBehind = 2;

struct Chunk {
  uint64_t digits = 0;
  uint64_t commas = 0;
  uint64_t opens = 0;
  uint64_t closes = 0;
  /// At each position, the number of one or two digits that ends just before it.
  alignas(32) std::array<uint64_t, kChunk / 8> numbers{};
  /// 0xff at each comma and closing parenthesis.
  alignas(32) std::array<uint64_t, kChunk / 8> ends{};
};

BECC_AVX2 inline __m256i load(const char* text) {
  return _mm256_loadu_si256(reinterpret_cast<const __m256i*>(text));
}

BECC_AVX2 inline uint64_t bits_of(__m256i flags) {
  return static_cast<uint32_t>(_mm256_movemask_epi8(flags));
}

BECC_AVX2 inline void classify_half(const char* text, size_t half, Chunk& chunk) {
  const __m256i zero_digit = _mm256_set1_epi8('0');
  const __m256i here = load(text);
  const __m256i value = _mm256_sub_epi8(here, zero_digit);
  const __m256i digit = _mm256_cmpeq_epi8(_mm256_min_epu8(value, _mm256_set1_epi8(9)), value);
  const __m256i comma = _mm256_cmpeq_epi8(here, _mm256_set1_epi8(','));
  const __m256i close = _mm256_cmpeq_epi8(here, _mm256_set1_epi8(')'));
  chunk.digits |= bits_of(digit) << (32 * half);
  chunk.commas |= bits_of(comma) << (32 * half);
  chunk.closes |= bits_of(close) << (32 * half);
  chunk.opens |= bits_of(_mm256_cmpeq_epi8(here, _mm256_set1_epi8('('))) << (32 * half);

  // Punctuation lies below '0', so it makes a negative index, which the shuffle turns into zero.
  const __m256i times_ten =
      _mm256_broadcastsi128_si256(_mm_setr_epi8(0, 10, 20, 30, 40, 50, 60, 70, 80, 90, 0, 0, 0, 0, 0, 0));
  const __m256i tens = _mm256_shuffle_epi8(times_ten, _mm256_sub_epi8(load(text - 2), zero_digit));
  const __m256i units = _mm256_sub_epi8(load(text - 1), zero_digit);
  _mm256_store_si256(reinterpret_cast<__m256i*>(&chunk.numbers[4 * half]), _mm256_add_epi8(tens, units));
  _mm256_store_si256(reinterpret_cast<__m256i*>(&chunk.ends[4 * half]), _mm256_or_si256(comma, close));
}

/// Checks that chunks continue a sequence of tuples of the right arity.
class Grammar {
 public:
  explicit Grammar(size_t arity) : arity_(arity) {
    for (size_t bit = 0; bit < kChunk; bit += arity) every_tuple_ |= uint64_t{1} << bit;
    numbers_to_close_ = arity - 1;
  }

  BECC_AVX2 bool accept(const Chunk& chunk) {
    const uint64_t ends = chunk.commas | chunk.closes;
    const uint64_t after_digit = chunk.digits << 1 | last_digits_ >> 63;
    const uint64_t after_two_digits = after_digit & (chunk.digits << 2 | last_digits_ >> 62);
    const uint64_t after_close = chunk.closes << 1 | last_closes_ >> 63;
    const uint64_t faults = ~(chunk.digits | ends | chunk.opens) | (ends & ~after_digit) |
                            (chunk.opens ^ after_close) | (chunk.digits & after_two_digits);

    const auto numbers = static_cast<unsigned>(std::popcount(ends));
    const uint64_t due =
        numbers_to_close_ < kChunk ? _bzhi_u64(every_tuple_ << numbers_to_close_, numbers) : 0;
    if (faults != 0 || _pext_u64(chunk.closes, ends) != due) return false;
    numbers_to_close_ += static_cast<size_t>(std::popcount(chunk.closes)) * arity_ - numbers;
    last_digits_ = chunk.digits;
    last_closes_ = chunk.closes;
    return true;
  }

 private:
  size_t arity_;
  uint64_t every_tuple_ = 0;  // one bit in every `arity_`
  size_t numbers_to_close_;   // before the one that ends the current tuple
  uint64_t last_digits_ = 0;
  uint64_t last_closes_ = uint64_t{1} << 63;
};

BECC_AVX2 inline int8_t* pack_numbers(const Chunk& chunk, int8_t* out) {
#pragma GCC unroll 8
  for (size_t group = 0; group < chunk.ends.size(); ++group) {
    const uint64_t packed = _pext_u64(chunk.numbers[group], chunk.ends[group]);
    std::memcpy(out, &packed, sizeof packed);
    out += std::popcount(chunk.ends[group]) / 8;
  }
  return out;
}

BECC_AVX2 size_t scan(std::string_view text, size_t arity, Buffer<int8_t>& cells) {
  std::array<char, kLookBehind + kChunk> padded_start{};
  text.copy(&padded_start[kLookBehind], kChunk);
  cells.resize(text.size() / 2 + sizeof(uint64_t));
  int8_t* out = cells.data();
  Grammar grammar(arity);
  size_t scanned = 0;
  for (; scanned + kChunk <= text.size(); scanned += kChunk) {
    const char* const start = scanned == 0 ? &padded_start[kLookBehind] : &text[scanned];
    Chunk chunk;
    classify_half(start, 0, chunk);
    classify_half(start + kChunk / 2, 1, chunk);
    if (!grammar.accept(chunk)) break;
    out = pack_numbers(chunk, out);
  }
  const auto numbers = static_cast<size_t>(out - cells.data());
  cells.resize(numbers - numbers % arity);
  return cells.empty() ? 0 : text.rfind(')', scanned - 1) + 1;
}

}  // namespace

size_t scan_plain_tuples(std::string_view text, size_t arity, Buffer<int8_t>& cells) {
  const bool capable = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2");
  return capable && text.size() >= kChunk ? scan(text, arity, cells) : 0;
}

}  // namespace becc

#else

size_t becc::scan_plain_tuples(std::string_view /*text*/, size_t /*arity*/, Buffer<int8_t>& /*cells*/) {
  return 0;
}

#endif
