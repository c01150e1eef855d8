#include "runtime/learning/culprits.hpp"

#include <algorithm>
#include <map>

namespace becc::rt {

std::vector<uint32_t> levels_behind_wipe_out(const Domains& domains, Explainer& explainer) {
  // By event and word. Causes are earlier, so taking the latest first explains each once.
  std::map<std::pair<uint32_t, uint32_t>, Word> open;
  const auto mark = [&](const ValueBits& gone) {
    if (!domains.is_bound(gone.node)) {
      explainer.trace(gone, [&](const Removal& removal) {
        open[{removal.event, removal.index}] |= removal.values;
      });
    } else if (const uint32_t event = explainer.event_of_bound(gone.node, as_bound(gone.values));
               event != kNone) {
      Word& needed = open.try_emplace({event, 0}, gone.values).first->second;
      needed = as_word(std::max(as_bound(needed), as_bound(gone.values)));
    }
  };
  const Node node = domains.event(domains.event_count() - 1).node;
  if (domains.is_bound(node)) {
    mark({node, 0, as_word(domains.upper(node) + 1)});
    mark({other_bound(node), 0, as_word(-domains.upper(node))});
  } else {
    for (uint32_t index = 0; index * kWordBits < domains.full_size(node); ++index)
      mark({node, index, full_word(domains.full_size(node), index)});
  }
  std::vector<uint32_t> levels;
  while (!open.empty()) {
    const auto latest = open.extract(std::prev(open.end()));
    const auto [event, index] = latest.key();
    if (domains.event(event).reason != kDecided) {
      explainer.explain({event, index, latest.mapped()}, mark);
    } else if (levels.empty() || levels.back() != domains.event(event).level) {
      levels.push_back(domains.event(event).level);
    }
  }
  std::ranges::reverse(levels);
  return levels;
}

}  // namespace becc::rt
