// The body of the kernel that walks over tries.
#pragma once

#include "runtime/kernels/walk_state.hpp"

namespace becc::rt {

/// Written once over `Vectors::Lanes<Mask>`, which holds the masks of `kCount` neighbouring values. All the
/// values of a variable are thus tried at once, and only those that leave each later variable a value are
/// visited. `Vectors` is a type because GCC 12 would merge the instances of two private templates of one
/// name.
template <class Vectors>
class WalkLoop {
  template <class Mask>
  using Lanes = typename Vectors::template Lanes<Mask>;

 public:
  static WalkEnd walk(WalkState& state, uint32_t first_depth, uint32_t end_depth, uint64_t max_reads) {
    switch (state.mask_bytes) {
      case 1: return walk_with<uint8_t, ByteLanes>(state, first_depth, end_depth, max_reads);
      case 2: return walk_with<uint16_t, Lanes<uint16_t>>(state, first_depth, end_depth, max_reads);
      case 4: return walk_with<uint32_t, Lanes<uint32_t>>(state, first_depth, end_depth, max_reads);
      default: return walk_with<uint64_t, Lanes<uint64_t>>(state, first_depth, end_depth, max_reads);
    }
  }

 private:
  /// Eight masks of a byte need no vector.
  struct ByteLanes {
    static constexpr uint32_t kCount = 8;
    static constexpr uint64_t kOnes = 0x0101010101010101;
    uint64_t bytes;

    static ByteLanes all(uint8_t mask) { return {mask * kOnes}; }
    void keep(const uint8_t* masks) {
      uint64_t other = 0;
      __builtin_memcpy(&other, masks, sizeof other);
      bytes &= other;
    }
    void store(uint8_t* masks) const { __builtin_memcpy(masks, &bytes, sizeof bytes); }
    [[nodiscard]] uint64_t nonzero() const {
      constexpr uint64_t kLow = 0x7f * kOnes;
      constexpr uint64_t kGather = 0x0002040810204081;  // moves the top bit of each byte into the last
      return ((((bytes & kLow) + kLow) | bytes) & ~kLow) * kGather >> 56;
    }
  };

  /// Moves the cursor to the trie node that the values above lead to, and returns its first mask.
  static uint32_t follow(WalkCursor& cursor, const WalkCursor* cursors, const WalkLevel* levels,
                         uint32_t size) {
    const uint32_t place = cursors[cursor.parent].first_place + levels[cursor.parent_depth].value;
    cursor.first_place = (cursor.children != nullptr ? cursor.children[place] : place) * size;
    return cursor.first_mask + cursor.first_place;
  }

  /// The values of the level's variable that are worth a visit.
  template <class Mask, class Group>
  [[gnu::always_inline]] static uint64_t survivors(const WalkState& state, const WalkLevel* level) {
    const auto* const masks = static_cast<const Mask*>(state.masks);
    auto* const scratch = static_cast<Mask*>(state.scratch);
    const auto left_by = [&](WalkSource source) {
      return scratch[source.first_mask + state.levels[source.depth].value];
    };
    const uint32_t size = level->size;
    uint64_t alive = left_by(level->source);
    WalkCursor* cursor = state.cursors + level->first_cursor;
    const WalkTarget* const end_of_targets = state.targets + level[1].first_target;
    for (const WalkTarget* target = state.targets + level->first_target; target != end_of_targets; ++target) {
      WalkCursor* const end = state.cursors + target->end_of_cursors;
      const Mask before = left_by(target->source);
      Mask* const after = scratch + target->first_mask;
      if constexpr (4 * Group::kCount >= 8 * sizeof(Mask)) {
        alive &= meet_whole_rows<Mask, Group>(state, cursor, end, size, before, after);
      } else {
        for (WalkCursor* each = cursor; each != end; ++each) follow(*each, state.cursors, state.levels, size);
        alive = meet_in_groups<Mask, Group>(masks, cursor, end, alive, before, after);
      }
      cursor = end;
      if (alive == 0) break;
    }
    return alive;
  }

  /// Where a few registers hold a trie node, that is cheaper than a branch to skip the dead values.
  template <class Mask, class Group>
  [[gnu::always_inline]] static uint64_t meet_whole_rows(const WalkState& state, WalkCursor* cursor,
                                                         const WalkCursor* end, uint32_t size, Mask before,
                                                         Mask* after) {
    constexpr uint32_t kGroups = 8 * sizeof(Mask) / Group::kCount;
    Group left[kGroups];
    for (Group& group : left) group = Group::all(before);
    do {
      const Mask* const row =
          static_cast<const Mask*>(state.masks) + follow(*cursor, state.cursors, state.levels, size);
      for (uint32_t group = 0; group < kGroups; ++group) left[group].keep(row + group * Group::kCount);
    } while (++cursor != end);
    uint64_t met = 0;
    for (uint32_t group = 0; group < kGroups; ++group) {
      left[group].store(after + group * Group::kCount);
      met |= left[group].nonzero() << group * Group::kCount;
    }
    return met;
  }

  template <class Mask, class Group>
  static uint64_t meet_in_groups(const Mask* masks, const WalkCursor* first, const WalkCursor* end,
                                 uint64_t alive, Mask before, Mask* after) {
    constexpr uint64_t kWholeGroup = (uint64_t{1} << Group::kCount) - 1;
    uint64_t met = 0;
    for (uint64_t rest = alive; rest != 0;) {
      const uint32_t value = static_cast<uint32_t>(__builtin_ctzll(rest)) / Group::kCount * Group::kCount;
      Group left = Group::all(before);
      for (const WalkCursor* cursor = first; cursor != end; ++cursor)
        left.keep(masks + cursor->first_mask + cursor->first_place + value);
      left.store(after + value);
      met |= left.nonzero() << value;
      rest &= ~(kWholeGroup << value);
    }
    return alive & met;
  }

  template <class Mask, class Group>
  static WalkEnd walk_with(WalkState& shared, uint32_t first_depth, uint32_t end_depth, uint64_t max_reads) {
    WalkState state = shared;  // in registers, where no store of a mask can touch it
    WalkLevel* level = state.levels + state.depth;
    const auto leave = [&](WalkEnd end, bool has_entered) {
      state.depth = static_cast<uint32_t>(level - state.levels);
      state.has_entered = has_entered;
      shared = state;
      return end;
    };
    for (bool has_entered = state.has_entered;; has_entered = false) {
      if (!has_entered) {
        if (level == state.levels + end_depth) return leave(WalkEnd::kReached, false);
        if (state.reads >= max_reads) return leave(WalkEnd::kPaused, false);
        level->tried = level->left = survivors<Mask, Group>(state, level);
        state.reads += level[1].first_cursor - level->first_cursor + 1;
        state.fails += level->left == 0 ? 1 : 0;
      }
      for (; level->left == 0; --level) {
        if (level == state.levels + first_depth) return leave(WalkEnd::kExhausted, true);
      }
      level->value = static_cast<uint32_t>(__builtin_ctzll(level->left));
      level->left &= level->left - 1;
      ++state.nodes;
      ++level;
    }
  }
};

}  // namespace becc::rt
