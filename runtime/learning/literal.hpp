// The literals of clauses.
#pragma once

#include "runtime/kernels/bits.hpp"

namespace becc::rt {

/// "The node takes one of these values", within one word of its domain. A clause has a literal for each word
/// of a multiword node that it allows values in. On a bound it says that the bound stays below `values`.
struct Literal {
  Word values;
  uint32_t word;  // among all the domains' words
  Node node;
};

}  // namespace becc::rt
