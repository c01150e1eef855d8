// The values that two bit-set operands have in common.
#pragma once

#include "runtime/primitives/context.hpp"

namespace becc::rt {

/// From the indices of one operand to those of another that give the same value. The other must be injective.
class Pairing {
 public:
  Pairing(const ViewDefinition& own, const ViewDefinition& other);

  [[nodiscard]] Node own_node() const { return own_.node; }
  [[nodiscard]] Pairing reversed() const { return {other_, own_}; }

  /// Those of the own values in word `index` whose partner is alive.
  [[nodiscard]] Word supported(const Domains& domains, uint32_t index, Word values) const {
    const Word* const words = domains.words(other_.node);
    if (is_shifted_) return values & shifted(words[index], shift_);
    Word found = 0;
    for_each_bit(values, index * kWordBits, [&](uint32_t value) {
      const uint32_t partner = partner_of(value);
      found |= partner != kNone && test(words, partner) ? bit(value) : 0;
    });
    return found;
  }
  [[nodiscard]] bool meets(const Domains& domains) const;
  /// Removes the own values whose partner is gone.
  bool filter(PropagationContext& context, const LazyReason& reason) const;

  /// Adds that the partners of those own values were gone.
  void add_partners(Explanation& why, uint32_t index, Word values) const;
  /// Adds that the two had no value in common.
  void add_disjoint(Explanation& why) const;

 private:
  static Word shifted(Word word, int64_t shift) { return shift >= 0 ? word >> shift : word << -shift; }
  [[nodiscard]] uint32_t partner_of(uint32_t value) const {
    return other_.map->index_of(own_.map->values[value]);
  }

  const ViewDefinition& own_;
  const ViewDefinition& other_;
  bool is_shifted_ = false;  // each partner's index is the own one plus `shift_`, within the same word
  int64_t shift_ = 0;
};

}  // namespace becc::rt
