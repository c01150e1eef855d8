// The interface of the vector kernels.
#pragma once

#include <cstdint>

#include "runtime/kernels/walk_state.hpp"

// The vector files include this header, so it must hold no inline function: the linker could pick their
// copy of one for a processor that lacks the instructions.
namespace becc::rt {

/// A sparse bit set of 512-bit blocks. `summary` has a bit for each block that is not empty.
struct BlockSet {
  uint64_t* words;
  uint64_t* summary;
  uint32_t summary_words;
};

/// The rows of a dense matrix that a bit set selects.
struct RowSelection {
  const uint64_t* matrix;
  const uint64_t* chosen;
  uint32_t stride;  // words from one row to the next
  uint32_t chosen_words;
};

/// The old contents and indices of changed blocks.
struct SavedBlocks {
  uint64_t* words;
  uint32_t* indices;
};

struct Filtered {
  uint32_t removed_values;
  uint32_t saved_blocks;
};

/// The inner loops, for one instruction set.
struct Kernels {
  /// Keeps only the union of the rows (the paper's reset). `saved` needs room for all live blocks.
  Filtered (*keep_union)(const BlockSet& set, const RowSelection& rows, SavedBlocks saved);
  /// Removes the union of the rows (the paper's delete).
  Filtered (*drop_union)(const BlockSet& set, const RowSelection& rows, SavedBlocks saved);
  /// Which of up to 64 rows meet the set (the paper's seekSupport). `residues` remembers per row the block
  /// where they last met; it is not used for rows of one block.
  uint64_t (*rows_meeting)(const BlockSet& set, const uint64_t* matrix, uint32_t stride, uint64_t rows,
                           uint32_t* residues);
  /// The union of the rows that the set selects, which are `width` words each. Reads and writes up to a
  /// block past the end of a row.
  void (*unite)(const BlockSet& set, const uint64_t* matrix, uint32_t width, uint64_t* result);
  /// The same for a set of one word.
  void (*unite_word)(uint64_t set, const uint64_t* matrix, uint32_t width, uint64_t* result);
  void (*restore)(const BlockSet& set, SavedBlocks saved, uint32_t blocks);
  /// Goes on, depth first and never above `first_depth`, until every level before `end_depth` has a value or
  /// the state has made that many reads.
  WalkEnd (*walk)(WalkState& state, uint32_t first_depth, uint32_t end_depth, uint64_t max_reads);
};

extern const Kernels kPortableKernels;
extern const Kernels kAvx2Kernels;

}  // namespace becc::rt
