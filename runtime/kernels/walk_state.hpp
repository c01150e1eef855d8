// What the kernel of a walk reads and writes. Like kernels.hpp, it must hold no inline function.
#pragma once

#include <cstdint>

namespace becc::rt {

/// Where the values that are left to a variable lie: a mask for each value of the variable at `depth`.
struct WalkSource {
  uint32_t first_mask;  // among the scratch masks
  uint32_t depth;
};

/// One table at one depth. Its trie node has a mask for each value of that depth's variable.
struct WalkCursor {
  const uint32_t* children;  // null if the place in the level above is the node
  uint32_t first_mask;       // in the file
  uint32_t parent;           // the table's cursor before this one
  uint32_t parent_depth;
  uint32_t first_place;  // of the current node
};

/// A later variable, which is next in the tables of some cursors.
struct WalkTarget {
  WalkSource source;
  uint32_t first_mask;  // where what is then left to it goes
  uint32_t end_of_cursors;
};

struct WalkLevel {
  WalkSource source;
  uint32_t size;  // of its variable
  uint32_t first_cursor;
  uint32_t first_target;
  uint32_t value;
  uint64_t left;   // the values yet to try
  uint64_t tried;  // and those that it began with
};

/// The level after the last variable's has the value 0, and the first cursor the place 0. Roots refer to
/// them.
struct WalkState {
  const void* masks;
  void* scratch;
  uint32_t mask_bytes;
  WalkLevel* levels;
  const WalkTarget* targets;
  WalkCursor* cursors;
  uint32_t depth;    // the levels before this one have their value
  bool has_entered;  // whether that one's `left` is set
  uint64_t reads;
  uint64_t nodes;
  uint64_t fails;
};

enum class WalkEnd { kReached, kExhausted, kPaused };

}  // namespace becc::rt
