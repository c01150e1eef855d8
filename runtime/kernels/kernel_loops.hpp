// The bodies of the vector kernels.
#pragma once

#include <cstddef>

#include "runtime/kernels/kernels.hpp"

namespace becc::rt {

/// The kernels, written once over a 512-bit `Block` type. Each instruction set's file instantiates them with
/// a type of its own, and nothing here calls the standard library (see kernels.hpp).
template <class Block>
class KernelLoops {
 public:
  static constexpr Kernels table(decltype(Kernels::walk) walk) {
    return {filter<true>, filter<false>, rows_meeting, unite, unite_word, restore, walk};
  }

 private:
  static constexpr size_t kWords = 8;

  static size_t lowest(uint64_t word) { return static_cast<size_t>(__builtin_ctzll(word)); }

  static Block union_at(const uint64_t* column, size_t stride, uint64_t rows, Block sum) {
    for (; rows != 0; rows &= rows - 1) sum = sum | Block::load(column + lowest(rows) * stride);
    return sum;
  }

  /// The same for some rows, a few at a time, with the last repeated to fill up. Each word of a thin set has
  /// another number of rows, so the end of a plain loop would be mispredicted every time.
  static Block union_of_few(const uint64_t* column, size_t stride, uint64_t rows, Block sum) {
    const uint64_t last = uint64_t{1} << (63 - __builtin_clzll(rows));
    do {
      for (int row = 0; row < 4; ++row, rows &= rows - 1)
        sum = sum | Block::load(column + lowest(rows | last) * stride);
    } while (rows != 0);
    return sum;
  }

  /// `mask_at(offset, live)` gives the union at a word offset; it need only be exact on `live`.
  template <bool kKeep, class MaskAt>
  static Filtered filter_by(const BlockSet& set, SavedBlocks saved, const MaskAt& mask_at) {
    uint64_t* const words = set.words;
    typename Block::ComponentCounter removed;
    size_t saved_blocks = 0;
    for (size_t group = 0; group < set.summary_words; ++group) {
      uint64_t emptied = 0;
      for (uint64_t live = set.summary[group]; live != 0; live &= live - 1) {
        const size_t block = group * 64 + lowest(live);
        const Block before = Block::load(words + block * kWords);
        const Block mask = mask_at(block * kWords, before);
        const Block after = kKeep ? before & mask : before.without(mask);
        const Block lost = before.without(after);
        // Always store, and keep the copy only if the block changed: a branch here is unpredictable.
        after.store(words + block * kWords);
        before.store(saved.words + saved_blocks * kWords);
        saved.indices[saved_blocks] = static_cast<uint32_t>(block);
        saved_blocks += static_cast<size_t>(lost.any());
        emptied |= static_cast<uint64_t>(!after.any()) << lowest(live);
        removed.add(lost);
      }
      set.summary[group] &= ~emptied;
    }
    return {removed.total(), static_cast<uint32_t>(saved_blocks)};
  }

  /// A set of one block lives in registers. Its summary stays set: if it empties, search backtracks.
  template <bool kKeep>
  static Filtered filter_block(const BlockSet& set, const RowSelection& rows, SavedBlocks saved) {
    const Block before = Block::load(set.words);
    const Block mask = union_at(rows.matrix, kWords, rows.chosen[0], Block::zero());
    const Block after = kKeep ? before & mask : before.without(mask);
    after.store(set.words);
    before.store(saved.words);
    saved.indices[0] = 0;
    typename Block::ComponentCounter removed;
    removed.add(before.without(after));
    return {removed.total(), 1};
  }

  template <bool kKeep>
  static Filtered filter(const BlockSet& set, const RowSelection& rows, SavedBlocks saved) {
    if (rows.stride == kWords && rows.chosen_words == 1) return filter_block<kKeep>(set, rows, saved);
    return filter_blocks<kKeep>(set, rows, saved);
  }

  template <bool kKeep>
  [[gnu::noinline]] static Filtered filter_blocks(const BlockSet& set, const RowSelection& rows,
                                                  SavedBlocks saved) {
    const uint64_t* const matrix = rows.matrix;
    const size_t stride = rows.stride;
    if (rows.chosen_words > 1) {
      return filter_by<kKeep>(set, saved, [=](size_t offset, Block live) {
        Block sum = Block::zero();
        for (size_t word = 0; word < rows.chosen_words; ++word) {
          if (rows.chosen[word] == 0) continue;
          sum = union_at(matrix + word * 64 * stride + offset, stride, rows.chosen[word], sum);
          if (!live.without(sum).any()) break;
        }
        return sum;
      });
    }
    const uint64_t chosen = rows.chosen[0];
    if (chosen != 0 && (chosen & (chosen - 1)) == 0) {
      const uint64_t* const row = matrix + lowest(chosen) * stride;
      return filter_by<kKeep>(set, saved, [=](size_t offset, Block) { return Block::load(row + offset); });
    }
    return filter_by<kKeep>(set, saved, [=](size_t offset, Block) {
      return union_at(matrix + offset, stride, chosen, Block::zero());
    });
  }

  static bool find_meeting_block(const BlockSet& set, const uint64_t* row, uint32_t& residue) {
    for (size_t group = 0; group < set.summary_words; ++group) {
      for (uint64_t live = set.summary[group]; live != 0; live &= live - 1) {
        const size_t block = group * 64 + lowest(live);
        if (Block::load(set.words + block * kWords).meets(Block::load(row + block * kWords))) {
          residue = static_cast<uint32_t>(block);
          return true;
        }
      }
    }
    return false;
  }

  static uint64_t rows_meeting(const BlockSet& set, const uint64_t* matrix, uint32_t stride, uint64_t rows,
                               uint32_t* residues) {
    if (stride != kWords) return rows_meeting_blocks(set, matrix, stride, rows, residues);
    const Block live = Block::load(set.words);
    uint64_t met = 0;
    for (; rows != 0; rows &= rows - 1) {
      met |= static_cast<uint64_t>(live.meets(Block::load(matrix + lowest(rows) * kWords))) << lowest(rows);
    }
    return met;
  }

  [[gnu::noinline]] static uint64_t rows_meeting_blocks(const BlockSet& set, const uint64_t* matrix,
                                                        uint32_t stride, uint64_t rows, uint32_t* residues) {
    uint64_t met = 0;
    // All residues first, without a branch; then the few rows that need a search.
    for (uint64_t rest = rows; rest != 0; rest &= rest - 1) {
      const size_t row = lowest(rest);
      const size_t offset = residues[row] * kWords;
      met |= static_cast<uint64_t>(
                 Block::load(set.words + offset).meets(Block::load(matrix + row * stride + offset)))
             << row;
    }
    for (uint64_t rest = rows & ~met; rest != 0; rest &= rest - 1) {
      const size_t row = lowest(rest);
      met |= static_cast<uint64_t>(find_meeting_block(set, matrix + row * stride, residues[row])) << row;
    }
    return met;
  }

  /// Calls `visit(index, word)` for each word of the set that is not zero.
  template <class Visit>
  static void for_each_word(const BlockSet& set, const Visit& visit) {
    for (size_t group = 0; group < set.summary_words; ++group) {
      for (uint64_t live = set.summary[group]; live != 0; live &= live - 1) {
        const size_t first = (group * 64 + lowest(live)) * kWords;
        for (uint64_t filled = Block::load(set.words + first).nonzero_words(); filled != 0;
             filled &= filled - 1) {
          visit(first + lowest(filled), set.words[first + lowest(filled)]);
        }
      }
    }
  }

  static void unite(const BlockSet& set, const uint64_t* matrix, uint32_t width, uint64_t* result) {
    if (width == 1) {
      uint64_t sum = 0;
      for_each_word(set, [&](size_t index, uint64_t rows) {
        for (; rows != 0; rows &= rows - 1) sum |= matrix[index * 64 + lowest(rows)];
      });
      *result = sum;
      return;
    }
    for (size_t offset = 0; offset < width; offset += kWords) {
      Block sum = Block::zero();
      for_each_word(set, [&](size_t index, uint64_t rows) {
        sum = union_of_few(matrix + index * 64 * width + offset, width, rows, sum);
      });
      sum.store(result + offset);
    }
  }

  static void unite_word(uint64_t set, const uint64_t* matrix, uint32_t width, uint64_t* result) {
    for (size_t offset = 0; offset < width; offset += kWords) {
      union_at(matrix + offset, width, set, Block::zero()).store(result + offset);
    }
  }

  static void restore(const BlockSet& set, SavedBlocks saved, uint32_t blocks) {
    for (size_t entry = 0; entry < blocks; ++entry) {
      const size_t block = saved.indices[entry];
      Block::load(saved.words + entry * kWords).store(set.words + block * kWords);
      set.summary[block / 64] |= uint64_t{1} << block % 64;
    }
  }
};

}  // namespace becc::rt
