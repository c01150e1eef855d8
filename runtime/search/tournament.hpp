// A priority queue for priorities that change often.
#pragma once

#include <cstdint>
#include <vector>

namespace becc::rt {

/// Finds the item with the highest priority, the first among equals, replaying only the rounds above the
/// items that changed.
class Tournament {
 public:
  static constexpr double kOut = -1e300;

  explicit Tournament(size_t items) {
    do {
      const size_t groups = (items + kGroup - 1) / kGroup + (items == 0 ? 1 : 0);
      rounds_.push_back({std::vector<Player>(groups * kGroup), std::vector<uint8_t>(groups), {}});
      items = groups;
    } while (items > 1);
  }

  void set(uint32_t item, double priority) { enter(0, item, {priority, item}); }

  /// Only meaningful while some item's priority is above `kOut`.
  struct Player {
    double priority = kOut;
    uint32_t item = 0;
  };
  Player winner() {
    for (size_t depth = 0; depth < rounds_.size(); ++depth) {
      Round& round = rounds_[depth];
      for (const uint32_t group : round.changed_groups) {
        round.changed[group] = 0;
        const Player* best = &round.players[size_t{group} * kGroup];
        for (const Player *player = best + 1, *const end = best + kGroup; player != end; ++player) {
          best = player->priority > best->priority ? player : best;
        }
        if (depth + 1 < rounds_.size()) {
          enter(depth + 1, group, *best);
        } else {
          winner_ = *best;
        }
      }
      round.changed_groups.clear();
    }
    return winner_;
  }

 private:
  static constexpr uint32_t kGroup = 16;

  struct Round {
    std::vector<Player> players;
    std::vector<uint8_t> changed;
    std::vector<uint32_t> changed_groups;
  };

  void enter(size_t depth, uint32_t position, Player player) {
    Round& round = rounds_[depth];
    round.players[position] = player;
    if (round.changed[position / kGroup] != 0) return;
    round.changed[position / kGroup] = 1;
    round.changed_groups.push_back(position / kGroup);
  }

  std::vector<Round> rounds_;
  Player winner_;
};

}  // namespace becc::rt
