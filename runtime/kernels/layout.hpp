// How sets of values lie in memory, which is also how they lie in a file.
#pragma once

#include <cstddef>
#include <cstdint>

namespace becc::rt {

/// For products and sums that may pass 64 bits.
__extension__ using Int128 = __int128;

constexpr size_t kAlignment = 64;
constexpr uint32_t kNone = UINT32_MAX;
constexpr uint32_t kWordBits = 64;
constexpr uint32_t kBlockWords = 8;
constexpr uint32_t kBlockBits = kWordBits * kBlockWords;

/// The words in a set of that many values: one, or else whole blocks.
constexpr uint32_t words_for(uint32_t values) {
  return values <= kWordBits ? 1 : ((values - 1) / kBlockBits + 1) * kBlockWords;
}

}  // namespace becc::rt
