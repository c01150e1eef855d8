// What explanations are made of.
#pragma once

#include <span>
#include <vector>

#include "runtime/kernels/bits.hpp"

namespace becc::rt {

/// Some values within one word of a node's domain. For a bound, `values` is a number: all those below it.
struct ValueBits {
  Node node;
  uint32_t index;  // of the word within the node
  Word values;
};

/// Values that one event removed.
struct Removal {
  uint32_t event;
  uint32_t index;
  Word values;
};

constexpr int64_t as_bound(Word values) { return static_cast<int64_t>(values); }
constexpr Word as_word(int64_t bound) { return static_cast<Word>(bound); }

/// All that conflict analysis knows of the primitives.
class PrimitiveReasons {
 public:
  PrimitiveReasons() = default;
  PrimitiveReasons(const PrimitiveReasons&) = delete;
  PrimitiveReasons& operator=(const PrimitiveReasons&) = delete;
  virtual ~PrimitiveReasons() = default;

  /// Appends values, all removed before, whose absence implies those removals, which are of one event.
  /// `covered`, unless null, gets values of the event's node that the same causes rule out. Returns how many
  /// bounds and values it read.
  virtual uint64_t explain(std::span<const Removal> removals, std::vector<ValueBits>& causes,
                           std::vector<ValueBits>* covered) const = 0;
};

}  // namespace becc::rt
