// The values and decisions behind a wipe-out.
#pragma once

#include "runtime/learning/explainer.hpp"

namespace becc::rt {

/// Calls `visit(ValueBits)` for values whose absence leaves the node, which is wiped out, with none.
template <class Visit>
void for_each_part_of_wipe_out(const Domains& domains, Node node, const Visit& visit) {
  if (domains.is_bound(node)) {
    visit(ValueBits{node, 0, as_word(domains.upper(node) + 1)});
    visit(ValueBits{other_bound(node), 0, as_word(-domains.upper(node))});
    return;
  }
  for (uint32_t index = 0; index * kWordBits < domains.full_size(node); ++index)
    visit(ValueBits{node, index, full_word(domains.full_size(node), index)});
}

/// The levels, ascending, whose decisions together empty the node of the last event.
std::vector<uint32_t> analyze_final_conflict(const Domains& domains, Explainer& explainer);

}  // namespace becc::rt
