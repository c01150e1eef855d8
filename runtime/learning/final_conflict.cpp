#include "runtime/learning/final_conflict.hpp"

#include <algorithm>
#include <map>

namespace becc::rt {

std::vector<uint32_t> analyze_final_conflict(const Domains& domains, Explainer& explainer) {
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
  for_each_part_of_wipe_out(domains, domains.event(domains.event_count() - 1).node, mark);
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
