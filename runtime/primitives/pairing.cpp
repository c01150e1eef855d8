#include "runtime/primitives/pairing.hpp"

namespace becc::rt {

Pairing::Pairing(const ViewDefinition& own, const ViewDefinition& other) : own_(own), other_(other) {
  const auto counts_up_in_a_word = [](const ValueMap& map) {
    return map.ascends && map.is_interval && !map.below.empty();
  };
  const Int128 distance = Int128{own.min} - other.min;
  is_shifted_ = own.map == other.map || (counts_up_in_a_word(*own.map) && counts_up_in_a_word(*other.map) &&
                                         distance > -Int128{kWordBits} && distance < kWordBits);
  if (is_shifted_) shift_ = static_cast<int64_t>(distance);
}

bool Pairing::meets(const Domains& domains) const {
  bool met = false;
  domains.for_each_word(own_.node, [&](uint32_t index, Word values) {
    if (is_shifted_) met = met || supported(domains, index, values) != 0;
    for (; !is_shifted_ && !met && values != 0; values &= values - 1)
      met = supported(domains, index, bit(lowest(values))) != 0;
  });
  return met;
}

bool Pairing::filter(PropagationContext& context, const LazyReason& reason) const {
  context.charge(is_shifted_ ? 1 : context.domains().size(own_.node));
  bool any = false;
  context.domains().for_each_word(own_.node, [&](uint32_t index, Word values) {
    const Word unsupported = values & ~supported(context.domains(), index, values);
    if (unsupported != 0) context.to_remove().insert_word(index, unsupported);
    any |= unsupported != 0;
  });
  return !any || context.remove_collected(own_.node, reason);
}

void Pairing::add_partners(Explanation& why, uint32_t index, Word values) const {
  if (is_shifted_) {
    const auto size = static_cast<uint32_t>(other_.map->values.size());
    return why.add_gone({other_.node, index, shifted(values, -shift_) & full_word(size, index)});
  }
  ValueBits pending{other_.node, 0, 0};
  for_each_bit(values, index * kWordBits, [&](uint32_t value) {
    const uint32_t partner = partner_of(value);
    if (partner == kNone) return;
    if (partner / kWordBits != pending.index)
      why.add_gone(std::exchange(pending, {other_.node, partner / kWordBits, 0}));
    pending.values |= bit(partner);
  });
  why.add_gone(pending);
}

void Pairing::add_disjoint(Explanation& why) const {
  const auto size = static_cast<uint32_t>(own_.map->values.size());
  for (uint32_t index = 0; index * kWordBits < size; ++index) {
    const Word alive = why.word(own_.node, index);
    Word needed = 0;
    for_each_bit(full_word(size, index) & ~alive, index * kWordBits,
                 [&](uint32_t value) { needed |= partner_of(value) != kNone ? bit(value) : 0; });
    why.add_gone({own_.node, index, needed});
    add_partners(why, index, alive);
  }
}

}  // namespace becc::rt
