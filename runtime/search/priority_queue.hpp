// A priority queue for priorities that change often: a tournament tree.
#pragma once

#include <cstdint>
#include <vector>

namespace becc::rt {

/// Finds the item with the highest priority, the first among equals, replaying only the rounds above the
/// items that changed.
class PriorityQueue {
 public:
  static constexpr double kAbsent = -1e300;

  explicit PriorityQueue(size_t items) {
    do {
      const size_t groups = (items + kGroup - 1) / kGroup + (items == 0 ? 1 : 0);
      rounds_.push_back({std::vector<Entry>(groups * kGroup), std::vector<uint8_t>(groups), {}});
      items = groups;
    } while (items > 1);
  }

  void set(uint32_t item, double priority) { enter(0, item, {priority, item}); }

  /// Only meaningful while some item's priority is above `kAbsent`.
  struct Entry {
    double priority = kAbsent;
    uint32_t item = 0;
  };
  Entry top() {
    for (size_t depth = 0; depth < rounds_.size(); ++depth) {
      Round& round = rounds_[depth];
      for (const uint32_t group : round.changed_groups) {
        round.changed[group] = 0;
        const Entry* best = &round.entries[size_t{group} * kGroup];
        for (const Entry *entry = best + 1, *const end = best + kGroup; entry != end; ++entry) {
          best = entry->priority > best->priority ? entry : best;
        }
        if (depth + 1 < rounds_.size()) {
          enter(depth + 1, group, *best);
        } else {
          top_ = *best;
        }
      }
      round.changed_groups.clear();
    }
    return top_;
  }

 private:
  static constexpr uint32_t kGroup = 16;

  struct Round {
    std::vector<Entry> entries;
    std::vector<uint8_t> changed;
    std::vector<uint32_t> changed_groups;
  };

  void enter(size_t depth, uint32_t position, Entry entry) {
    Round& round = rounds_[depth];
    round.entries[position] = entry;
    if (round.changed[position / kGroup] != 0) return;
    round.changed[position / kGroup] = 1;
    round.changed_groups.push_back(position / kGroup);
  }

  std::vector<Round> rounds_;
  Entry top_;
};

}  // namespace becc::rt
