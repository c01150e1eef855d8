#pragma once

#include <cstdint>

namespace becc::cli {

/// Makes the heap keep what is freed, and sit on huge pages. Compiling is mostly writing fresh tables, and
/// the page faults of that otherwise cost more than the work itself.
void tune_allocator();

/// Makes allocations fail past that many bytes: the backstop for whatever the compiler's estimates miss.
void limit_memory(uint64_t bytes);

}  // namespace becc::cli
