// The programs' settings for the heap.
#pragma once

#include <sys/resource.h>

#include <cstdint>

namespace becc::cli {

/// Makes the heap keep what is freed, and sit on huge pages. Compiling is mostly writing fresh tables, and
/// the page faults of that otherwise cost more than the work itself.
void tune_allocator();

/// While it lives, allocations fail past that many bytes: the backstop for whatever the compiler's estimates
/// miss.
class MemoryLimit {
 public:
  explicit MemoryLimit(uint64_t bytes);
  MemoryLimit(const MemoryLimit&) = delete;
  MemoryLimit& operator=(const MemoryLimit&) = delete;
  ~MemoryLimit();

 private:
  rlimit before_{};
};

}  // namespace becc::cli
